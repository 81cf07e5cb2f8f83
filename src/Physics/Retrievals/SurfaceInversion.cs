using System.Numerics;
using SnowRadar.Physics.Surfaces;

namespace SnowRadar.Physics.Retrievals;

/// <summary>A rough surface, as a model to be fitted.</summary>
internal static class SurfaceInversion
{
    public static ForwardModel Of(
        IReadOnlyList<Observation> observations,
        Complex permittivity,
        Correlation correlation,
        CoherentFungEom1983? coherent
    )
    {
        double topGhz = observations.Max(each => each.View.FreqGhz),
            wavenumber = Wave.NumberPerM(topGhz);
        RoughSurface SurfaceOf(double[] values) => new(values[0], values[1], correlation, permittivity);
        double Coherent(View view, double[] values) =>
            coherent?.Sigma0(SurfaceOf(values), view.FreqGhz, view.IncidenceDeg) switch
            {
                var (vv, hh) => view.IsHh ? hh : vv,
                null => 0,
            };
        return new ForwardModel(
            new()
            {
                ["rms_height_m"] = new(0.003 / wavenumber, Math.Min(10, 3 / wavenumber)),
                ["correlation_length_m"] = new(0.1 / wavenumber, 300 / wavenumber),
            },
            views =>
            {
                (View View, IemFung1992.Series Series)[] looks = Array.ConvertAll(
                    views,
                    view => (view, new IemFung1992.Series(permittivity, correlation, view.FreqGhz, view.IncidenceDeg, !view.IsHh))
                );
                return values =>
                    Array.ConvertAll(looks, look => look.Series.Sum(values[0], values[1]) + Coherent(look.View, values));
            },
            values => IemFung1992.Validity(SurfaceOf(values), topGhz)
        );
    }
}
