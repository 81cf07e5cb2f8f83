using System.Numerics;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Formats;
using SnowRadar.Physics.Dielectrics;
using SnowRadar.Physics.Surfaces;
using static SnowRadar.Physics.Decibels;

namespace SnowRadar.Cli.Models;

/// <summary>From flags to the models of targets and surfaces, and from their results to rows.</summary>
internal static class SurfaceModels
{
    public static Answer Sphere(Inputs inputs)
    {
        (double diameterM, double freqGhz) = (inputs["diameter-m"], inputs["freq-ghz"]);
        if (diameterM is not (>= 1e-4 and <= 10))
            throw new InputException("--diameter-m must lie between 0.0001 and 10.");
        if (freqGhz is not (>= 0.001 and <= 1000))
            throw new InputException("--freq-ghz must lie between 0.001 and 1000.");
        double crossSectionM2 = 4 * Math.PI * ConductingSphere.Amplitude(diameterM, freqGhz * 1e9).Power;
        return new Answer
        {
            ["ka"] = Math.PI * diameterM * freqGhz * 1e9 / FrequencyGrid.LightSpeedMPerS,
            ["rcs_m2"] = crossSectionM2,
            ["rcs_dbsm"] = FromPower(crossSectionM2),
            ["optical_dbsm"] = FromPower(Math.PI * diameterM * diameterM / 4),
        };
    }

    public static Answer Surface(Inputs inputs)
    {
        var surface = new RoughSurface(
            inputs["rms-height-m"],
            inputs["correlation-length-m"],
            inputs.Correlation,
            inputs.Permittivity("permittivity")
        );
        (double freqGhz, double incidenceDeg) = (inputs["freq-ghz"], inputs["incidence-deg"]);
        (double vv, double hh) = IemFung1992.Sigma0(surface, freqGhz, incidenceDeg);
        var answer = new Answer
        {
            ["ks"] = surface.Ks(freqGhz),
            ["kl"] = surface.Kl(freqGhz),
            ["incoherent_vv_db"] = FromPower(vv),
            ["incoherent_hh_db"] = FromPower(hh),
        };
        if (inputs.Coherent?.Sigma0(surface, freqGhz, incidenceDeg) is var (coherentVv, coherentHh))
        {
            (answer["coherent_vv_db"], answer["coherent_hh_db"]) = (FromPower(coherentVv), FromPower(coherentHh));
            (answer["sigma0_vv_db"], answer["sigma0_hh_db"]) = (FromPower(vv + coherentVv), FromPower(hh + coherentHh));
        }
        return answer.Doubting(IemFung1992.Validity(surface, freqGhz), inputs.Coherent?.Validity ?? []);
    }

    public static Answer Interface(Inputs inputs)
    {
        var answer = new Answer();
        if (inputs.Optional("medium-resonance-ghz") is { } resonanceGhz)
            answer["probe_permittivity"] = ProbeSmithKing1974.Permittivity(inputs["air-resonance-ghz"], resonanceGhz);
        if (inputs.Optional("footprint-radius-m") is { } radiusM)
            answer["source_range_m"] = CoherentFungEom1983.SourceRangeM(radiusM, inputs["half-beamwidth-deg"]);

        double incidenceDeg = inputs.Optional("incidence-deg") ?? 0;
        double? snow =
            inputs.Optional("snow-permittivity")
            ?? (
                inputs.Optional("density-kg-m3") is { } density
                    ? DrySnowTiuri1984.Permittivity(density)
                    : answer["probe_permittivity"]
            );
        Complex? below = inputs.Text("permittivity") is null ? null : inputs.Permittivity("permittivity");
        if (snow is not null)
            answer["snow_permittivity"] = snow;
        if (snow is { } top)
            Put("air_snow", Fresnel1823.Reflection(1, top, incidenceDeg));
        if (below is { } foot)
            Put(snow is null ? "air_surface" : "snow_ground", Fresnel1823.Reflection(snow ?? 1, foot, incidenceDeg));
        if (snow is not null && below is not null)
            answer["amplitude_ratio"] = answer["snow_ground_h_amplitude"] / answer["air_snow_h_amplitude"];
        return answer.Row.Count > 0
            ? answer
            : throw new InputException(
                "give a permittivity, a probe's two resonances, or a footprint and a beamwidth. See --help."
            );

        void Put(string name, (Complex V, Complex H) reflection) =>
            (answer[$"{name}_v_amplitude"], answer[$"{name}_h_amplitude"]) = (reflection.V.Magnitude, reflection.H.Magnitude);
    }
}
