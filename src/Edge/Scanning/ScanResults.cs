using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Refilling;
using SnowRadar.Edge.Reporting;
using SnowRadar.Edge.Seasons;
using SnowRadar.Formats;
using static System.FormattableString;

namespace SnowRadar.Edge.Scanning;

/// <summary>Holds a scan's looks until its last, since they inform each other, and then reports their results.</summary>
internal sealed class ScanResults
{
    private readonly List<(LookJob Job, RadarSession? Radar, bool IsArchived)> _waiting = [];
    private readonly string _dataFolder;
    private readonly IDisk _disk;
    private readonly Journal _journal;
    private readonly ScanLedger _ledger;
    private readonly SeasonFile _file;
    private readonly SeasonState _season;

    public ScanResults(string dataFolder, IDisk disk, Journal journal, ScanLedger ledger)
    {
        (_dataFolder, _disk, _journal, _ledger) = (dataFolder, disk, journal, ledger);
        _file = new SeasonFile(dataFolder, disk, journal);
        _season = _file.Load();
    }

    public void Add(RadarSession radar, Look look) => _waiting.Add((radar.JobFor(look), radar, radar.Archive(look)));

    /// <returns>How many of the looks that were waiting gave results.</returns>
    public int Conclude()
    {
        (LookJob Job, RadarSession? Radar, bool IsArchived)[] looks = [.. _waiting];
        _waiting.Clear();
        ScanPipeline.Run([.. looks.Select(look => look.Job)], new SeasonWatch(_season).Follow);
        foreach ((LookJob job, RadarSession? radar, bool isArchived) in looks)
        {
            if (job.Output is not { } output)
            {
                string message = Invariant(
                    $"Radar {job.Stamp.Radar} gives no result at {job.Look.IncidenceDeg}°: {job.Refusal!.Message}"
                );
                message += isArchived ? " The raw sweeps are kept for reprocess." : "";
                _journal.Fault(job.Stamp.Radar ?? "", "look_failed", message, job.Stamp.Scan);
                continue;
            }

            radar?.DriftDb = output.DriftDb;
            _journal.Commit([.. output.Results, output.Profile, .. output.Events]);
        }

        if (looks is [{ Job.Stamp.Scan: { } scan }, ..])
            _ledger.Note(new LedgerEntry(scan, looks.Sum(look => look.Job.Output?.Results.Count ?? 0)));

        // After the results, so that a power cut in between has the scan done again, and not left out.
        if (looks.Length > 0)
            _file.Save(_season);
        return looks.Count(look => look.Job.Output is not null);
    }

    /// <summary>Reports the looks of a scan that a power cut left in the archive. A result that is repeated keeps its id.</summary>
    public void Recover(string scan)
    {
        if (_season.LastScan == scan)
            return;

        // A record that the cut tore is to be expected, and scan_interrupted has said so.
        var reader = new ArchiveReader(ArchiveSettings.FolderIn(_dataFolder), _disk, _ => { });
        var reprocessor = new Reprocessor(new CalibrationStore(_dataFolder, _disk), _ => { });
        try
        {
            foreach (ArchivedLook look in reader.ReadLast(scan).Where(look => look.Calibration is not null))
                _waiting.Add((reprocessor.Prepare(look), null, true));
        }
        catch (Exception failure) when (failure is IOException or InputException)
        {
            _journal.Fault("disk", "look_failed", $"The looks of the interrupted scan cannot be read. {failure.Message}", scan);
        }

        Conclude();
    }
}
