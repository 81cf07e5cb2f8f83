using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Reporting;
using SnowRadar.Formats;
using static System.FormattableString;

namespace SnowRadar.Edge.Scanning;

/// <summary>Holds a scan's looks until its last, since they inform each other, and then reports their results.</summary>
internal sealed class ScanResults(string dataFolder, IDisk disk, Journal journal)
{
    private readonly List<(LookJob Job, RadarSession? Radar, bool IsArchived)> _waiting = [];

    public void Add(RadarSession radar, Look look) => _waiting.Add((radar.JobFor(look), radar, radar.Archive(look)));

    /// <returns>How many of the looks that were waiting gave results.</returns>
    public int Conclude()
    {
        (LookJob Job, RadarSession? Radar, bool IsArchived)[] looks = [.. _waiting];
        _waiting.Clear();
        ScanPipeline.Run([.. looks.Select(look => look.Job)]);
        foreach ((LookJob job, RadarSession? radar, bool isArchived) in looks)
        {
            if (job.Output is not { } output)
            {
                string message = Invariant(
                    $"Radar {job.Stamp.Radar} gives no result at {job.Look.IncidenceDeg}°: {job.Refusal!.Message}"
                );
                message += isArchived ? " The raw sweeps are kept for reprocess." : "";
                journal.Fault(job.Stamp.Radar ?? "", "look_failed", message, job.Stamp.Scan);
                continue;
            }

            radar?.DriftDb = output.DriftDb;
            journal.Commit([.. output.Results, output.Profile]);
        }

        return looks.Count(look => look.Job.Output is not null);
    }

    /// <summary>Reports the looks of a scan that a power cut left in the archive. A result that is repeated keeps its id.</summary>
    public void Recover(string scan)
    {
        // A record that the cut tore is to be expected, and scan_interrupted has said so.
        var reader = new ArchiveReader(ArchiveSettings.FolderIn(dataFolder), disk, _ => { });
        var reprocessor = new Reprocessor(new CalibrationStore(dataFolder, disk), _ => { });
        try
        {
            foreach (ArchivedLook look in reader.ReadLast(scan).Where(look => look.Calibration is not null))
                _waiting.Add((reprocessor.Prepare(look), null, true));
        }
        catch (Exception failure) when (failure is IOException or InputException)
        {
            journal.Fault("disk", "look_failed", $"The looks of the interrupted scan cannot be read. {failure.Message}", scan);
        }

        Conclude();
    }
}
