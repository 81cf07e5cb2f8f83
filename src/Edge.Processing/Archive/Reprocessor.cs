using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Archive;

/// <summary>Processes archived looks again on all cores, with what was in force at the time or with something newer.</summary>
/// <param name="calibrations">Serves looks that were taken before their radar had a calibration.</param>
/// <param name="warn">Told of each look that is skipped. One bad look does not stop the others.</param>
public sealed class Reprocessor(CalibrationStore calibrations, Action<string> warn)
{
    private const int MostPools = 16;
    private const int PointsInBatch = 40_000,
        MostLooksInBatch = 64;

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

    /// <param name="finish">Runs on the look's own thread, while the processor still holds the look.</param>
    /// <param name="release">Told, on the caller's thread, of each look whose sweeps are no longer needed.</param>
    public IEnumerable<T> Process<T>(
        IEnumerable<ArchivedLook> looks,
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation,
        Action<Look>? release = null
    )
    {
        IEnumerable<List<Job<T>>> done = InOrder.Select(
            InBatches<T>(looks),
            jobs => jobs.ConvertAll(job => job.Run(finish)),
            cancellation
        );
        foreach (Job<T> job in done.SelectMany(jobs => jobs))
        {
            release?.Invoke(job.Look);
            LookStamp stamp = job.Look.Stamp;
            if (job.Refusal is null)
                yield return job.Output!;
            else
                warn($"skipped look {stamp.Index} of scan {stamp.Scan}, radar {stamp.Radar}: {job.Refusal}");
        }
    }

    /// <summary>A small look takes less time than handing it to another thread does.</summary>
    private IEnumerable<List<Job<T>>> InBatches<T>(IEnumerable<ArchivedLook> looks)
    {
        List<Job<T>> batch = [];
        long points = 0;
        foreach (ArchivedLook archived in looks)
        {
            batch.Add(Prepare<T>(archived));
            points += archived.Look.Spots.Sum(spot => (long)spot.Grid.Points);
            if (points < PointsInBatch && batch.Count < MostLooksInBatch)
                continue;
            yield return batch;
            (batch, points) = ([], 0);
        }

        yield return batch;
    }

    private Job<T> Prepare<T>(ArchivedLook archived)
    {
        try
        {
            return new Job<T>(archived.Look) { Pool = PoolFor(WithCalibration(archived)) };
        }
        catch (InputException refusal)
        {
            return new Job<T>(archived.Look) { Refusal = refusal.Message };
        }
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

        if (_pools.Count == MostPools)
            _pools.Clear();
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

    private sealed record Job<T>(Look Look)
    {
        public ProcessorPool? Pool { get; init; }

        public string? Refusal { get; init; }

        public T? Output { get; init; }

        public Job<T> Run(Func<LookOutput, RadarProcessor, T> finish)
        {
            try
            {
                return Pool is null ? this : this with { Output = Pool.Use(radar => finish(radar.Process(Look), radar)) };
            }
            catch (InputException refusal)
            {
                return this with { Refusal = refusal.Message };
            }
        }
    }
}
