using System.Text.Json.Serialization;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Results;

namespace SnowRadar.Edge.Refilling;

/// <summary>Which looks to compute again, and with what. What is left out stays as it was archived.</summary>
public sealed record CorrectionPlan
{
    public Selection Selection { get; init; } = new();

    /// <summary>By radar.</summary>
    public IReadOnlyDictionary<string, ProcessingSettings> Settings { get; init; } = new Dictionary<string, ProcessingSettings>();

    public Calibration? Calibration { get; init; }

    public bool UsesNewestCalibration { get; init; }

    /// <summary>By radar, in place of the target that each calibration was stored with. A surveyed range stays.</summary>
    public IReadOnlyDictionary<string, TargetSettings> Targets { get; init; } = new Dictionary<string, TargetSettings>();

    /// <summary>In place of each target's size. Its shape and range stay, which may differ from one calibration to the next.</summary>
    public double? TargetSizeM { get; init; }

    /// <summary>In place of each target's range, even a surveyed one.</summary>
    public double? TargetRangeM { get; init; }
}

/// <summary>A published reprocess, with all that it takes to give its results again for a station that has lost them.</summary>
/// <param name="Revision">Its results' <c>revised</c>, in Unix seconds.</param>
/// <param name="Reach">The last uptime in each boot that the archive then held. No clock can move a later look into it.</param>
/// <param name="LastScan">It may have been under way, and is covered whole.</param>
internal sealed record Correction(
    int Version,
    long Revision,
    Selection Selection,
    Dictionary<string, double> Reach,
    string LastScan,
    Dictionary<string, RadarCorrection> Radars
)
{
    public const int NewestVersion = 1;

    /// <param name="stamp">Re-dated.</param>
    public bool Covers(LookStamp stamp) =>
        Selection.Takes(stamp)
        && Radars.ContainsKey(stamp.Radar ?? "")
        && (stamp.Scan == LastScan || (Reach.TryGetValue(stamp.BootId ?? "", out double lastS) && (stamp.UptimeS ?? 0) <= lastS));
}

/// <param name="Settings">As TOML.</param>
/// <param name="Calibration">As in a calibration's file.</param>
internal sealed record RadarCorrection(
    string? Settings = null,
    byte[]? Calibration = null,
    TargetSettings? Target = null,
    double? TargetSizeM = null,
    double? TargetRangeM = null
)
{
    // One object for all looks, since processors are kept by it.
    private Calibration? _decoded;

    /// <param name="fallback">Gives a look that was taken with no calibration its radar's newest.</param>
    public ArchivedLook Apply(ArchivedLook look, Reprocessor fallback)
    {
        Calibration? calibration = Calibration is null
            ? fallback.WithCalibration(look).Calibration
            : _decoded ??= CalibrationStore.Decode(Calibration, "a correction").Calibration;
        return look with
        {
            Settings = Settings ?? look.Settings,
            Calibration = calibration is null ? null : calibration with { Target = Corrected(calibration.Target) },
        };
    }

    public TargetSettings Corrected(TargetSettings stored)
    {
        TargetSettings target = Target is null ? stored : stored.CorrectedTo(Target);
        if (TargetRangeM is { } rangeM && rangeM != target.RangeM)
            target = target with { RangeM = rangeM, EnteredRangeM = null };
        return target with { SizeM = TargetSizeM ?? target.SizeM };
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(Correction))]
internal sealed partial class CorrectionJson : JsonSerializerContext;
