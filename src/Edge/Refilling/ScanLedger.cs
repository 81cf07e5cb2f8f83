using System.Globalization;
using SnowRadar.Edge.Archive;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Refilling;

/// <summary>What a station should hold of one scan.</summary>
/// <param name="Rebuildable">How many of the results the archive still gives, if that was found to be fewer.</param>
internal sealed record LedgerEntry(
    string Scan,
    long Results,
    long RevisionSum = 0,
    long NewestRevision = 0,
    long? Rebuildable = null
)
{
    public ScanTally Tally => ScanTally.Of(Scan, Results, RevisionSum, NewestRevision);
}

/// <summary>A line for each scan that the node has reported. It outlives the raw sweeps, so a gap can be named. Safe from any thread.</summary>
/// <remarks>What it loses to damage, or never had, is counted again from the archive.</remarks>
internal sealed class ScanLedger(string dataFolder, IDisk disk)
{
    private const int MostUnsaved = 50_000;

    private readonly Lock _lock = new();
    private readonly List<LedgerEntry> _unsaved = [];

    /// <summary>On a full disk the line waits in memory for the next.</summary>
    public void Note(LedgerEntry entry)
    {
        lock (_lock)
            Save([entry], AppendUnsaved);
    }

    /// <summary>Writes the whole file anew, so that it keeps one line for each scan.</summary>
    public void Amend(IReadOnlyCollection<LedgerEntry> entries)
    {
        lock (_lock)
        {
            if (entries.Count > 0)
                Save(entries, Rewrite);
        }
    }

    /// <param name="through">A view of the ledger's disk.</param>
    public Dictionary<string, LedgerEntry> Read(IDisk? through = null)
    {
        Dictionary<string, LedgerEntry> entries = [];
        lock (_lock)
        {
            foreach (LedgerEntry entry in LogOn(through ?? disk).Read().Select(Decode).OfType<LedgerEntry>().Concat(_unsaved))
                entries[entry.Scan] = entry;
        }
        return entries;
    }

    private static string[] Encode(LedgerEntry entry) =>
        [
            entry.Scan,
            .. new[] { entry.Results, entry.RevisionSum, entry.NewestRevision, entry.Rebuildable }.Select(number =>
                FormattableString.Invariant($"{number}")
            ),
        ];

    private static LedgerEntry? Decode(string[] line) =>
        line.Skip(1)
            .Select(text => long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number : (long?)null)
            .ToArray()
            is [{ } results, { } sum, { } newest, var rebuildable]
            ? new LedgerEntry(line[0], results, sum, newest, rebuildable)
            : null;

    private CheckedLog LogOn(IDisk view) => new(Path.Combine(dataFolder, "scans.log"), view);

    private void AppendUnsaved() => LogOn(disk).Append(_unsaved.Select(Encode));

    // Lines that could not be read just now would be lost with the old file.
    private void Rewrite()
    {
        var watched = new WatchedDisk(disk);
        Dictionary<string, LedgerEntry> entries = Read(watched);
        if (watched.ReadFailure is null)
            LogOn(disk).Replace(entries.Values.Select(Encode));
        else
            AppendUnsaved();
    }

    private void Save(IEnumerable<LedgerEntry> entries, Action write)
    {
        _unsaved.AddRange(entries);
        try
        {
            write();
            _unsaved.Clear();
        }
        catch (IOException)
        {
            _unsaved.RemoveRange(0, Math.Max(0, _unsaved.Count - MostUnsaved));
        }
    }
}
