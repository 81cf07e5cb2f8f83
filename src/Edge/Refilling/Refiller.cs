using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Reporting;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Refilling;

/// <summary>Keeps the station a true copy of the archive: it sends corrections, and rebuilds whatever has been lost on the way.</summary>
/// <remarks>
/// It remembers no progress. Each pass finds out afresh what is wanting, so a restart of either side in the middle does no harm.
/// </remarks>
/// <param name="scanInProgress">Its results are still to come the usual way.</param>
internal sealed class Refiller(
    string node,
    string dataFolder,
    IDisk disk,
    Journal journal,
    ScanLedger ledger,
    StationCopy station,
    Func<string?> scanInProgress
)
{
    // A scan's worth, since the newest scan is sent ahead of the backlog.
    private const int SentEarly = 500;

    // For a correction that another program has stored.
    private static readonly TimeSpan LookInterval = TimeSpan.FromMinutes(15);

    private static readonly TimeSpan FirstRetry = TimeSpan.FromMinutes(1),
        LongestRetry = TimeSpan.FromHours(12);

    // Once the waits are this long, what the disk cannot read counts as damage, so that the rest is not kept waiting.
    private static readonly TimeSpan ReadPatience = TimeSpan.FromMinutes(30);

    private readonly CorrectionStore _corrections = new(dataFolder, disk);
    private readonly HashSet<string> _told = [];
    private long _settledDoubts,
        _settledRevision,
        _heldRevision,
        _unmendedLoss;

    // Set for as long as a failed pass is owed.
    private TimeSpan? _retry;

    /// <summary>Runs beside the node's loop until cancelled. No failure here may stop the measuring.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        await Task.Yield();
        while (true)
        {
            await station.WaitAsync(() => station.Doubts != _settledDoubts, _retry ?? LookInterval, cancellation);
            await PassIfDueAsync(willRetry: true, cancellation);
        }
    }

    /// <summary>For a caller that will not try again, so it makes do with what the disk can read now.</summary>
    /// <exception cref="TimeoutException">The station's patience is set, and ran out.</exception>
    public Task PassIfDueAsync(CancellationToken cancellation) => PassIfDueAsync(willRetry: false, cancellation);

    private async Task PassIfDueAsync(bool willRetry, CancellationToken cancellation)
    {
        long doubts = station.Doubts;
        bool isInDoubt = _settledDoubts != doubts || _retry is not null;
        _settledDoubts = doubts;
        try
        {
            long revision = _corrections.NewestRevision;
            if (station.Kind != StationKind.Unheard && (isInDoubt || revision != _settledRevision))
            {
                _settledRevision = revision;
                await station.SettleAsync(cancellation);
                await PassAsync(new WatchedDisk(disk, isStrict: willRetry && !(_retry > ReadPatience)), cancellation);
            }
            _retry = null;
            _told.Clear();
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or TimeoutException))
        {
            if (_retry is null)
                journal.Say(
                    Severity.Error,
                    "refill_failed",
                    $"The station cannot be refilled from the archive. It will be tried again. {failure.Message}"
                );
            _retry = 2 * _retry > LongestRetry ? LongestRetry : 2 * _retry ?? FirstRetry;
        }
    }

    private List<Correction> ReadCorrections(WatchedDisk watched)
    {
        List<string> lost = [];
        List<Correction> corrections = new CorrectionStore(dataFolder, watched).Read(
            lost.Add,
            mended => SayOnce(Severity.Warning, "file_mended", mended)
        );
        watched.RequireSoundReads();
        lost.ForEach(message => SayOnce(Severity.Error, "refill_failed", message));
        return corrections;
    }

    private void SayOnce(Severity severity, string kind, string message)
    {
        if (_told.Add(message))
            journal.Say(severity, kind, message);
    }

    private async Task PassAsync(WatchedDisk watched, CancellationToken cancellation)
    {
        var archive = new CorrectedArchive(node, dataFolder, watched, ReadCorrections(watched), _ => { });

        // In this order, every other scan that was found has its line in the ledger, and its results have left the outbox.
        Dictionary<string, ArchivedScan> archived = archive.Survey();
        if (scanInProgress() is { } open && archived.Remove(open, out ArchivedScan skipped) && skipped.NewestRevision > 0)
            _settledRevision = 0;
        Dictionary<string, LedgerEntry> known = ledger.Read(watched);
        watched.RequireSoundReads();
        await station.SettleAsync(cancellation);

        var pass = new RefillPass(archive, archived, known, ledger, station, watched);
        await ReviseAsync(pass, cancellation);
        _unmendedLoss += station.TakeLoss();
        StationKind kind = station.Kind;
        if (kind == StationKind.Current)
            await RefillAsync(pass, cancellation);
        else if (_unmendedLoss > 0)
            await pass.RebuildAsync(pass.NewestUncorrected(_unmendedLoss + SentEarly), _ => true, cancellation);

        // A station that took over meanwhile has not been given it.
        if (kind == station.Kind)
            _unmendedLoss = 0;
    }

    /// <summary>Counts the scans that the ledger does not know as they are now, and sends those that the station cannot have.</summary>
    private async Task ReviseAsync(RefillPass pass, CancellationToken cancellation)
    {
        StationKind kind = station.Kind;
        List<string> uncounted = pass.Uncounted(),
            corrected = uncounted.FindAll(scan => pass.RevisionOf(scan) > 0);
        if (kind == StationKind.FirstRelease)
        {
            if (corrected.Count > 0 && _heldRevision != _settledRevision)
                journal.Say(Severity.Warning, "reprocess_waits", Publisher.WhyHeld);
            _heldRevision = _settledRevision;
            return;
        }

        long held = 0;
        if (kind == StationKind.Current && corrected.Count > 0)
        {
            if (await station.AskAsync([new ScanSpan(corrected[0], corrected[^1])], cancellation) is not [var tally])
                return;
            held = tally.NewestRevision;
        }
        (int sent, int failed) = await pass.RebuildAsync(
            kind == StationKind.Current ? uncounted : corrected,
            scan => pass.RevisionOf(scan) > held,
            cancellation
        );
        if (sent + failed == 0)
            return;
        journal.Say(
            failed == 0 ? Severity.Info : Severity.Warning,
            "reprocessed",
            $"{sent} results were computed again and delivered."
                + (failed == 0 ? "" : $" {failed} looks gave none, and keep their old results.")
        );
    }

    private async Task RefillAsync(RefillPass pass, CancellationToken cancellation)
    {
        List<(LedgerEntry Entry, long Held)> lacking = await Stocktaking.FindLackingAsync(
            station,
            pass.Known.Values,
            cancellation
        );
        HashSet<string> refused = station.RefusedScans();
        lacking.RemoveAll(each => refused.Contains(each.Entry.Scan));
        (int sent, _) = await pass.RebuildAsync(
            [
                .. lacking
                    .Where(each => pass.CanRebuild(each.Entry) && !(each.Held >= each.Entry.Rebuildable))
                    .Select(each => each.Entry.Scan),
            ],
            _ => true,
            cancellation
        );
        if (sent > 0)
            journal.Say(
                Severity.Info,
                "station_refilled",
                $"The station lacked results, so {sent} were rebuilt from the archive and sent."
            );
        Gaps.Report(
            journal,
            pass.Known.Values,
            lacking
                .Select(each => pass.Known[each.Entry.Scan])
                .Where(entry => !pass.CanRebuild(entry) || entry.Rebuildable is not null)
                .Select(entry => entry.Scan)
                .ToHashSet()
        );
    }
}
