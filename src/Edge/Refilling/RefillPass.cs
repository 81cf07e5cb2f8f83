using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Refilling;

/// <summary>The archive and the ledger as one pass found them, and the rebuilding of scans, which brings the ledger up to date.</summary>
internal sealed class RefillPass(
    CorrectedArchive archive,
    Dictionary<string, ArchivedScan> archived,
    Dictionary<string, LedgerEntry> known,
    ScanLedger ledger,
    StationCopy station,
    WatchedDisk disk
)
{
    public IReadOnlyDictionary<string, LedgerEntry> Known => known;

    public long RevisionOf(string scan) => archived[scan].NewestRevision;

    /// <summary>Not if the correction that it was published with is lost: the old values would pass for current.</summary>
    public bool CanRebuild(LedgerEntry entry) =>
        archived.ContainsKey(entry.Scan) && RevisionOf(entry.Scan) >= entry.NewestRevision;

    /// <summary>In order, the archived scans that have no line in the ledger, or one from before their newest correction.</summary>
    public List<string> Uncounted() =>
        [
            .. archived
                .Keys.Where(scan => !(known.GetValueOrDefault(scan)?.NewestRevision >= RevisionOf(scan)))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The scans that hold the archive's newest results, for a station that cannot be asked what it lacks.</summary>
    public List<string> NewestUncorrected(long results) =>
        [
            .. archived
                .Keys.Reverse()
                .TakeWhile(scan =>
                    (results -= known.GetValueOrDefault(scan)?.Results ?? archived[scan].Looks) > -archived[scan].Looks
                )
                .Where(scan => RevisionOf(scan) == 0 && known.GetValueOrDefault(scan) is null or { NewestRevision: 0 }),
        ];

    /// <param name="sends">Whether a scan's records are sent, or only counted.</param>
    /// <returns>How many results were sent, and how many looks of those scans gave none.</returns>
    public async Task<(int Sent, int FailedLooks)> RebuildAsync(
        List<string> scans,
        Func<string, bool> sends,
        CancellationToken cancellation
    )
    {
        if (scans.Count == 0)
            return default;
        HashSet<string> left = [.. scans];
        List<NodeRecord> helping = [];
        (int sent, int failed) = (0, 0);
        foreach ((string scan, List<LookOutput> looks) in archive.Scans())
        {
            await Task.Yield();
            cancellation.ThrowIfCancellationRequested();
            disk.RequireSoundReads();
            if (!left.Remove(scan))
                continue;
            Count(scan, looks);
            if (sends(scan))
            {
                helping.AddRange(looks.SelectMany(look => look.Results.Append<NodeRecord>(look.Profile)));
                (sent, failed) = (sent + looks.Sum(look => look.Results.Count), failed + archived[scan].Looks - looks.Count);
            }
            if (helping.Count >= StationCopy.RecordsInHelping)
            {
                await SendAsync(helping, cancellation);
                helping.Clear();
            }
            if (left.Count == 0)
                break;
        }
        disk.RequireSoundReads();
        await SendAsync(helping, cancellation);
        foreach (string unreadable in left)
            Count(unreadable, []);

        // What the disk failed to read may be read another day, so the ledger does not write it off.
        ledger.Amend([.. scans.Select(scan => known[scan]).Where(entry => disk.ReadFailure is null || IsWhole(entry))]);
        return (sent, failed + left.Where(sends).Sum(scan => archived[scan].Looks));
    }

    private static bool IsWhole(LedgerEntry entry) => entry is { Results: > 0, Rebuildable: null };

    // A pass can last for hours, and the station may be replaced by an older one meanwhile.
    private Task SendAsync(List<NodeRecord> records, CancellationToken cancellation) =>
        station.Kind == StationKind.FirstRelease && records.Exists(record => ScanTally.RevisionOf(record) > 0)
            ? throw new IOException(Publisher.WhyHeld)
            : station.SendAsync(records, cancellation);

    private void Count(string scan, List<LookOutput> looks)
    {
        List<ResultRecord> results = [.. looks.SelectMany(look => look.Results)];
        var entry = new LedgerEntry(scan, results.Count, results.Sum(ScanTally.RevisionOf), RevisionOf(scan));

        // A correction may have fewer bands. Any other shortfall is results that were once reported and cannot be had again.
        known[scan] =
            known.GetValueOrDefault(scan) is { } before
            && before.Results > entry.Results
            && (before.NewestRevision == entry.NewestRevision || looks.Count < archived[scan].Looks)
                ? entry with
                {
                    Results = before.Results,
                    Rebuildable = entry.Results,
                }
                : entry;
    }
}
