namespace SnowRadar.Telemetry.Messages;

/// <summary>The scans whose names lie from one to another, both included, in the order of their characters.</summary>
public sealed record ScanSpan(string First, string Last)
{
    public const int MostInQuestion = 64;
}

/// <summary>What one side holds of some scans, in a few numbers, by which a node finds what a station lacks.</summary>
/// <remarks>A revision is a result's <c>revised</c> in Unix seconds, or 0 if it has none.</remarks>
/// <param name="Digest">Equal where both sides have the same scans, with as many results in each.</param>
public readonly record struct ScanTally(long Results, long Digest, long RevisionSum, long NewestRevision)
{
    /// <summary>The tally of one scan.</summary>
    public static ScanTally Of(string scan, long results, long revisionSum, long newestRevision)
    {
        // FNV-1a, and then a shift, so that the digests of neighbouring names do not cancel in a sum.
        const ulong Prime = 0x100000001B3;
        ulong hash = 0xCBF29CE484222325 ^ (ulong)results;
        foreach (char letter in scan)
            hash = (hash * Prime) ^ letter;
        hash = (hash ^ (hash >> 29)) * Prime;
        return new ScanTally(results, results == 0 ? 0 : (long)(hash ^ (hash >> 32)), revisionSum, newestRevision);
    }

    public static long RevisionOf(NodeRecord record) =>
        Math.Max(0, ((record as ResultRecord)?.Revised ?? (record as ProfileRecord)?.Revised)?.ToUnixTimeSeconds() ?? 0);

    public ScanTally Plus(ScanTally other) =>
        new(
            Results + other.Results,
            Digest + other.Digest,
            RevisionSum + other.RevisionSum,
            Math.Max(NewestRevision, other.NewestRevision)
        );
}
