namespace SnowRadar.Telemetry.Messages;

/// <summary>Which of a result's flags bear on which of its values. A flag that is not listed, or not known, bears on all.</summary>
internal static class Doubt
{
    private static readonly string[] OfPower =
    [
        Flag.FewLooks,
        Flag.LowSnr,
        Flag.BelowNoise,
        Flag.GateTruncated,
        Flag.CrossPolUncalibrated,
        Flag.CalibrationDrift,
        Flag.Redated,
    ];

    private static readonly string[] OfNadirWater = [Flag.SnowMayBeWet, Flag.GroundEchoCrowded];

    private static readonly string[] OfWater =
    [
        .. OfNadirWater,
        Flag.SweIncoherent,
        Flag.SweCycleUncertain,
        Flag.SweDisagrees,
        Flag.SweAssumesBareStart,
    ];

    private static readonly string[] NotOfPhase = [.. OfPower, .. OfNadirWater, Flag.SurfaceNotFound, Flag.SweAssumesBareStart];

    private static readonly Dictionary<string, string[]> Harmless = new()
    {
        [SnowHeadline.Water] = [.. OfPower, Flag.SurfaceNotFound],
        [SnowHeadline.Gain] = NotOfPhase,
        [SnowHeadline.DayChange] = NotOfPhase,
        ["coherence"] = NotOfPhase,
        ["snow_density_kg_m3"] = [.. OfPower, Flag.SweIncoherent, Flag.SweCycleUncertain],
        [SnowHeadline.Depth] = [.. OfPower, .. OfWater, Flag.WetSnow, Flag.DriftUncorrected],
        [SnowHeadline.Wet] = [.. OfPower, .. OfWater, Flag.SurfaceNotFound, Flag.NadirInBeam],
    };

    /// <summary>The flags that say nothing against the value under a key.</summary>
    public static IReadOnlyList<string> HarmlessTo(string key) => Harmless.GetValueOrDefault(key, OfWater);

    public static string[] On(string key, ResultRecord result) => [.. result.Flags.Except(HarmlessTo(key))];
}
