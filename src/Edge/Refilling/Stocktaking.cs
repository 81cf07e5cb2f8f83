using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Refilling;

/// <summary>Finds the scans that a station lacks. It asks after the whole season, and then only into the parts that differ.</summary>
internal static class Stocktaking
{
    private const int Parts = 8;

    /// <returns>Each such scan, with how many results the station has of it that are as new as the node's.</returns>
    public static async Task<List<(LedgerEntry Entry, long Held)>> FindLackingAsync(
        StationCopy station,
        IEnumerable<LedgerEntry> ledger,
        CancellationToken cancellation
    )
    {
        List<(LedgerEntry, long)> lacking = [];
        LedgerEntry[] season = [.. ledger.Where(entry => entry.Results > 0).OrderBy(entry => entry.Scan, StringComparer.Ordinal)];
        List<LedgerEntry[]> doubtful = season.Length > 0 ? [season] : [];
        while (doubtful.Count > 0)
        {
            List<LedgerEntry[]> asked = doubtful[..Math.Min(doubtful.Count, ScanSpan.MostInQuestion)];
            doubtful.RemoveRange(0, asked.Count);
            if (
                await station.AskAsync(asked.ConvertAll(span => new ScanSpan(span[0].Scan, span[^1].Scan)), cancellation)
                is not { } answer
            )
                return [];
            foreach ((LedgerEntry[] span, ScanTally held) in asked.Zip(answer))
            {
                ScanTally own = span.Aggregate(default(ScanTally), (sum, entry) => sum.Plus(entry.Tally));
                if ((held.Results, held.Digest) == (own.Results, own.Digest) && held.RevisionSum >= own.RevisionSum)
                    continue;
                if (
                    held.Results == 0
                    || Array.TrueForAll(span, entry => entry.RevisionSum > 0 && entry.NewestRevision > held.NewestRevision)
                )
                    lacking.AddRange(span.Select(entry => (entry, 0L)));
                else if (span.Length > 1)
                    doubtful.AddRange(span.Chunk((span.Length + Parts - 1) / Parts));
                // A later revision than the node's own was published from a copy of its archive, and stands.
                else if (
                    held.NewestRevision <= own.NewestRevision
                    && (held.Results < own.Results || held.RevisionSum < own.RevisionSum)
                )
                    lacking.Add((span[0], held.RevisionSum < own.RevisionSum && held.Results >= own.Results ? 0 : held.Results));
            }
        }
        return lacking;
    }
}
