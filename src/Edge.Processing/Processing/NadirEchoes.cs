using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Layers;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing;

/// <summary>Takes the echoes of the snow's top and foot, in a look that meets the ground squarely, to water equivalent.</summary>
internal static class NadirEchoes
{
    // Water both delays and absorbs. A pack that reads this dense, and hides its ground as well, is more likely wet than dense.
    private const double DenseKgM3 = 420;

    /// <returns>Null unless the look shows both echoes apart.</returns>
    public static NadirSnow? Retrieve(LookResult look, ProcessingSettings settings)
    {
        NadirRanges ranges = look.Nadir;
        if (!ranges.HasBoth)
            return null;

        // The ranges are at right angles to the ground, and the answers are vertical.
        double vertical = 1 / Math.Cos(double.DegreesToRadians(settings.SlopeDeg));
        NadirSnow snow = NadirSnow.Retrieve(
            new(ranges.SurfaceM * vertical, ranges.SurfaceErrorM * vertical),
            new(ranges.GroundM * vertical, ranges.GroundErrorM * vertical),
            new(settings.HeightM, settings.HeightErrorM)
        );
        List<Caveat> caveats = [.. snow.Caveats];
        double? densityKgM3 = snow.WaterEquivalentMm.Value / snow.DepthM.Value;
        if (densityKgM3 > DenseKgM3 && ranges.GroundOverSurface < 1 && caveats.Count == 0)
            caveats.Add(CaveatOf(Flag.SnowMayBeWet));
        if (densityKgM3 is not null && ranges.IsGroundCrowded)
            caveats.Add(CaveatOf(Flag.GroundEchoCrowded));
        return snow with { Caveats = caveats };
    }

    private static Caveat CaveatOf(string flag) => new(flag, Flag.Explanations[flag]);
}
