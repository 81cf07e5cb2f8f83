using SnowRadar.Edge.Fitting;
using SnowRadar.Formats;
using SnowRadar.Formats.Text;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Physics.Surfaces;
using static SnowRadar.Physics.Decibels;

namespace SnowRadar.Cli.Models;

/// <summary>From flags to the layered model of dry snow and to its fit.</summary>
internal static class SnowpackModels
{
    public const string PitFlags = "pit polydispersity temperature-c",
        GroundFlags = "ground-permittivity ground-rms-height-m ground-correlation-length-m correlation",
        PriorFlags = "prior-scale prior-swe-mm prior-correlation-length-m prior-density-kg-m3";

    public static Answer Snowpack(Inputs inputs)
    {
        Pit pit = inputs.Pit ?? throw new InputException("--pit is needed.");
        PitLayer[] layers = [.. pit.Layers.Select(layer => layer.Scaled(inputs.Optional("microstructure-scale") ?? 1))];
        var pack = new SnowpackMatzler1998(layers, inputs["freq-ghz"]);
        RoughSurface? ground = Ground(inputs);
        (SnowpackEcho vv, SnowpackEcho hh) = pack.Sigma0(inputs["incidence-deg"], ground);
        return new Answer
        {
            ["sigma0_vv_db"] = FromPower(vv.Sigma0),
            ["sigma0_hh_db"] = FromPower(hh.Sigma0),
            ["sigma0_snow_vv_db"] = FromPower(vv.SnowSigma0),
            ["sigma0_snow_hh_db"] = FromPower(hh.SnowSigma0),
            ["sigma0_ground_vv_db"] = FromPower(vv.GroundSigma0),
            ["sigma0_ground_hh_db"] = FromPower(hh.GroundSigma0),
            ["snow_depth_m"] = layers.Sum(layer => layer.ThicknessM),
            ["snow_water_equivalent_mm"] = layers.Sum(layer => layer.WaterEquivalentMm),
            ["scattering_optical_depth"] = pack.ScatteringOpticalDepth,
        }.Doubting(
            pit.Caveats,
            pack.Validity(inputs["incidence-deg"], ground),
            ground is null ? [new Caveat("no_ground", "No ground was given, so this is the snow's echo alone.")] : []
        );
    }

    public static (SnowpackQuestion Question, IReadOnlyList<Caveat> Assumed) Question(Inputs inputs)
    {
        Pit? pit = inputs.Pit;
        foreach (string flag in pit is null ? ["prior-scale"] : (string[])["prior-correlation-length-m", "prior-density-kg-m3"])
        {
            if (inputs.Text(flag) is not null)
                throw new InputException($"--{flag} is for a fit {(pit is null ? "with" : "without")} --pit.");
        }
        var usual = new SnowpackQuestion();
        return (
            new SnowpackQuestion
            {
                Pit = pit?.Layers,
                WaterEquivalentMm = PriorOf(inputs, "prior-swe-mm"),
                MicrostructureScale = PriorOf(inputs, "prior-scale") ?? usual.MicrostructureScale,
                CorrelationLengthM = PriorOf(inputs, "prior-correlation-length-m") ?? usual.CorrelationLengthM,
                DensityKgM3 = PriorOf(inputs, "prior-density-kg-m3") ?? usual.DensityKgM3,
                TemperatureC = inputs.TemperatureC,
                GroundPermittivity = inputs.Text("ground-permittivity") is null
                    ? null
                    : inputs.Permittivity("ground-permittivity"),
                GroundRmsHeightM = inputs.Optional("ground-rms-height-m"),
                GroundCorrelationLengthM = inputs.Optional("ground-correlation-length-m"),
                GroundCorrelation = inputs.Correlation,
            },
            pit?.Caveats ?? []
        );
    }

    private static RoughSurface? Ground(Inputs inputs)
    {
        bool isRough = (inputs.Optional("ground-rms-height-m") ?? inputs.Optional("ground-correlation-length-m")) is not null;
        if (!isRough && inputs.Text("ground-permittivity") is null)
            return null;
        double heightM = isRough ? inputs["ground-rms-height-m"] : 0;
        return SnowpackMatzler1998.Ground(
            inputs.Permittivity("ground-permittivity"),
            heightM,
            heightM == 0 ? 1 : inputs["ground-correlation-length-m"],
            inputs.Correlation
        );
    }

    private static Prior? PriorOf(Inputs inputs, string flag) =>
        inputs.Text(flag)?.Split([',', ':'], StringSplitOptions.TrimEntries) switch
        {
            null => null,
            [var from, var to]
                when NumberText.TryParse(from, out double low)
                    && NumberText.TryParse(to, out double high)
                    && low >= 1e-9
                    && high > low
                    && high < 1e9 => new Prior(low, high),
            _ => throw new InputException($"--{flag} must be LOW,HIGH: two numbers above 0, the smaller first."),
        };
}
