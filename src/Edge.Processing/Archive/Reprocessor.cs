using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Seasons;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Archive;

/// <summary>Processes archived looks again on all cores, with what was in force at the time or with something newer.</summary>
/// <param name="calibrations">Serves looks that were taken before their radar had a calibration.</param>
/// <param name="warn">Told of each look that is skipped. One bad look does not stop the others.</param>
public sealed class Reprocessor(CalibrationStore calibrations, Action<string> warn)
{
    private const int MostPools = 4;

    // No node takes so many in one scan, and an archive that says so must not fill the memory.
    private const int MostLooksInScan = 2000;

    private readonly Dictionary<(string Radar, string? Settings, Calibration Calibration), ProcessorPool> _pools = [];
    private readonly Dictionary<string, Calibration?> _newest = [];
    private readonly HashSet<string> _unconfigured = [];

    /// <summary>By radar, in place of the archived settings.</summary>
    public IReadOnlyDictionary<string, ProcessingSettings> Settings { get; init; } = new Dictionary<string, ProcessingSettings>();

    /// <summary>In place of the archived calibration.</summary>
    public Calibration? Calibration { get; init; }

    public bool UsesNewestCalibration { get; init; }

    /// <summary>Given a radar's name and the stored target of its calibration, gives the target to reckon with.</summary>
    public Func<string, TargetSettings, TargetSettings> TargetFor { get; init; } = (_, stored) => stored;

    /// <summary>The archived look with the calibration that this would use for it.</summary>
    public ArchivedLook WithCalibration(ArchivedLook archived)
    {
        bool needsNewest = UsesNewestCalibration || archived is { Calibration: null, IsCalibrationLost: false };
        return archived with
        {
            Calibration = Calibration ?? (needsNewest ? Newest(archived.Look.Stamp.Radar ?? "") : archived.Calibration),
        };
    }

    /// <param name="finish">Runs on any thread, with a processor that holds the look.</param>
    /// <param name="release">Told, on the caller's thread, of each look whose sweeps are no longer needed.</param>
    public IEnumerable<T> Process<T>(
        IEnumerable<ArchivedLook> looks,
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation,
        Action<Look>? release = null
    )
    {
        foreach (
            (LookJob job, T? finished) in ScanPipeline.Run(InScans(looks), new SeasonWatch(new()).Follow, finish, cancellation)
        )
        {
            release?.Invoke(job.Look);
            if (job.Refusal is null)
                yield return finished!;
            else
                warn($"skipped look {job.Stamp.Index} of scan {job.Stamp.Scan}, radar {job.Stamp.Radar}: {job.Refusal.Message}");
        }
    }

    internal LookJob Prepare(ArchivedLook archived)
    {
        Look look = archived.Look;
        try
        {
            return new LookJob(PoolFor(WithCalibration(archived)), () => look)
            {
                Stamp = look.Stamp,
                Points = look.Spots.Sum(spot => (long)spot.Grid.Points),
            };
        }
        catch (InputException refusal)
        {
            return new LookJob(null, () => look) { Stamp = look.Stamp, Refusal = refusal };
        }
    }

    internal IEnumerable<List<LookJob>> InScans(IEnumerable<ArchivedLook> looks)
    {
        List<LookJob> scan = [];
        foreach (ArchivedLook archived in looks)
        {
            string? name = archived.Look.Stamp.Scan;
            if (scan.Count > 0 && (name is null || name != scan[0].Stamp.Scan || scan.Count == MostLooksInScan))
            {
                yield return scan;
                scan = [];
            }

            scan.Add(Prepare(archived));
        }

        yield return scan;
    }

    private ProcessorPool PoolFor(ArchivedLook archived)
    {
        string radar = archived.Look.Stamp.Radar ?? "";
        Calibration calibration =
            archived.Calibration
            ?? throw new InputException(
                archived.IsCalibrationLost
                    ? "its calibration is lost. Give --calibration, with a file from the node's calibrations folder."
                    : "the radar has no calibration. Run snowradar calibrate, or give --calibration."
            );
        if (Settings.Count > 0 && !Settings.ContainsKey(radar) && _unconfigured.Add(radar))
            warn($"the new settings have no radar {radar}, so it keeps its archived ones.");

        var key = (radar, archived.Settings, calibration);
        if (_pools.TryGetValue(key, out ProcessorPool? pool))
            return pool;

        // The looks of one scan know each other by their pool, so those of other radars must last.
        if (_pools.Keys.Count(other => other.Radar == radar) == MostPools)
            _pools.Remove(_pools.Keys.First(other => other.Radar == radar));
        ProcessingSettings settings =
            Settings.GetValueOrDefault(radar)
            ?? ProcessingSettings.Parse(
                archived.Settings ?? throw new InputException("its settings are lost. Give --config."),
                "the archived settings"
            );
        calibration = calibration with { Target = TargetFor(radar, calibration.Target) };
        return _pools[key] = new ProcessorPool(new RadarProcessor(settings, calibration));
    }

    private Calibration? Newest(string radar) =>
        _newest.TryGetValue(radar, out Calibration? known) ? known : _newest[radar] = calibrations.Newest(radar)?.Calibration;
}
