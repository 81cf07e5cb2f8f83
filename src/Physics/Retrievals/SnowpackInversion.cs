using System.Numerics;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Physics.Surfaces;

namespace SnowRadar.Physics.Retrievals;

/// <summary>Layered snow over rough ground, as a model to be fitted.</summary>
internal sealed class SnowpackInversion
{
    private const string Water = "snow_water_equivalent_mm",
        Scale = "microstructure_scale",
        Length = "correlation_length_m",
        Density = "density_kg_m3",
        GroundHeight = "ground_rms_height_m",
        GroundLength = "ground_correlation_length_m",
        GroundPermittivity = "ground_permittivity",
        GroundFactor = "ground_factor";

    private readonly SnowpackQuestion _question;
    private readonly OrderedDictionary<string, Unknown> _unknowns = [];
    private readonly GroundTrends? _departure;
    private readonly int _snowUnknowns,
        _physicalUnknowns;
    private readonly double _topGhz,
        _steepestDeg;

    public SnowpackInversion(IReadOnlyList<Observation> observations, SnowpackQuestion question, bool isIemExact)
    {
        _question = question;
        (_topGhz, _steepestDeg) = (observations.Max(each => each.View.FreqGhz), observations.Min(each => each.View.IncidenceDeg));
        if (question.Pit is null || question.WaterEquivalentMm is not null)
            _unknowns[Water] = (question.WaterEquivalentMm ?? new Prior(30, 600)).Within(0.1, 1e5, "priorSweMm");
        if (question.Pit is { } pit)
        {
            Require.That(pit.Any(layer => layer.CorrelationLengthM > 0), nameof(pit), $"must have a layer that scatters.");
            double most = 0.999 * PitLayer.LongestCorrelationM / pit.Max(layer => layer.CorrelationLengthM);
            _unknowns[Scale] = question.MicrostructureScale.Within(0.01, most, "priorScale");
        }
        else
        {
            _unknowns[Length] = question.CorrelationLengthM.Within(1e-6, 0.004, "priorCorrelationLengthM");
            _unknowns[Density] = question.DensityKgM3.Within(20, 800, "priorDensityKgM3");
        }
        _snowUnknowns = _unknowns.Count;

        // A radar feels the roughness that is near its wavelength in size, so these priors go with the wavelength.
        double perM = Wave.NumberPerM(_topGhz);
        if (question.GroundRmsHeightM is null)
            _unknowns[GroundHeight] = new Prior(0.12 / perM, 2 / perM).Within(0.005 / perM, 4 / perM, GroundHeight);
        if (question.GroundCorrelationLengthM is null && question.GroundRmsHeightM is not 0)
            _unknowns[GroundLength] = new Prior(1.5 / perM, 30 / perM).Within(0.1 / perM, 500 / perM, GroundLength);

        // From frozen to moist soil, and never below ice, which no snow exceeds.
        if (question.GroundPermittivity is null)
            _unknowns[GroundPermittivity] = new Prior(3.3, 12).Within(3.2, 40, GroundPermittivity);
        _physicalUnknowns = _unknowns.Count;

        // Soil follows the IEM far less closely than snow follows its model, and that matters only where the soil shows.
        if (!isIemExact && question.GroundRmsHeightM is not 0)
        {
            Unknown level = new Prior(0.5, 2).Within(0.01, 100, GroundFactor);
            _departure = new(_unknowns, observations, (GroundFactor, level), new(0.25, 4), new(0.5, 2), new(0.6, 1 / 0.6));
        }
    }

    public ForwardModel Model =>
        new(_unknowns, At, values => new SnowpackMatzler1998(PitOf(values), _topGhz).Validity(_steepestDeg, GroundOf(values)))
        {
            Nuisances = [Density, GroundLength, GroundPermittivity, GroundFactor, .. GroundTrends.Names],
        };

    /// <summary>A descent moves one parameter at a time, so the snow's part or the ground's can mostly be kept.</summary>
    private Func<double[], double[]> At(View[] views)
    {
        double[] frequencies = [.. views.Select(view => view.FreqGhz).Distinct()];
        (int Pack, double Deg)[] lookOfView = Array.ConvertAll(
                views,
                view => (Array.IndexOf(frequencies, view.FreqGhz), view.IncidenceDeg)
            ),
            looks = [.. lookOfView.Distinct()];
        int[] places = Array.ConvertAll(lookOfView, look => Array.IndexOf(looks, look));
        Func<double[], double>?[] departures = Array.ConvertAll(views, view => _departure?.At(view));
        (double[] snowValues, double[] groundValues) = ([], []);
        SnowpackMatzler1998[] packs = [];
        GroundResponse[] grounds = [];
        var echoes = new (SnowpackEcho Vv, SnowpackEcho Hh)[looks.Length];
        return values =>
        {
            double[] snow = values[.._snowUnknowns],
                ground = [Value(values, Density) ?? 0, .. values[_snowUnknowns.._physicalUnknowns]];
            (bool isNewSnow, bool isNewGround) = (!snow.SequenceEqual(snowValues), !ground.SequenceEqual(groundValues));
            (snowValues, groundValues) = (snow, ground);
            if (isNewSnow && PitOf(values) is var pit)
                packs = Array.ConvertAll(frequencies, freqGhz => new SnowpackMatzler1998(pit, freqGhz));
            if (isNewGround && GroundOf(values) is var surface)
                grounds = Array.ConvertAll(looks, look => packs[look.Pack].GroundUnder(look.Deg, surface));
            for (int i = 0; (isNewSnow || isNewGround) && i < looks.Length; i++)
                echoes[i] = packs[looks[i].Pack].Sigma0(looks[i].Deg, grounds[i]);
            double[] sigma0 = new double[views.Length];
            for (int i = 0; i < views.Length; i++)
            {
                SnowpackEcho echo = views[i].IsHh ? echoes[places[i]].Hh : echoes[places[i]].Vv;
                sigma0[i] = echo.SnowSigma0 + echo.GroundSigma0 * (departures[i]?.Invoke(values) ?? 1);
            }
            return sigma0;
        };
    }

    private double? Value(double[] values, string name) => _unknowns.IndexOf(name) is >= 0 and int index ? values[index] : null;

    private PitLayer[] PitOf(double[] values)
    {
        double? waterMm = Value(values, Water);
        if (_question.Pit is not { } pit)
        {
            double densityKgM3 = Value(values, Density)!.Value;
            return [new(waterMm!.Value / densityKgM3, densityKgM3, Value(values, Length)!.Value, _question.TemperatureC)];
        }
        double stretch = waterMm / pit.Sum(layer => layer.WaterEquivalentMm) ?? 1,
            scale = Value(values, Scale)!.Value;
        return
        [
            .. pit.Select(layer => new PitLayer(
                layer.ThicknessM * stretch,
                layer.DensityKgM3,
                layer.CorrelationLengthM * scale,
                layer.TemperatureC
            )),
        ];
    }

    private RoughSurface GroundOf(double[] values) =>
        SnowpackMatzler1998.Ground(
            _question.GroundPermittivity ?? Value(values, GroundPermittivity)!.Value * new Complex(1, -0.125),
            _question.GroundRmsHeightM ?? Value(values, GroundHeight)!.Value,
            _question.GroundCorrelationLengthM ?? Value(values, GroundLength) ?? 1,
            _question.GroundCorrelation
        );
}
