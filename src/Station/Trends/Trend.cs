using SnowRadar.Station.Timing;

namespace SnowRadar.Station.Trends;

/// <summary>A series in time order, with its gaps found.</summary>
internal sealed class Trend
{
    // One missed scan doubles the step. The usual step is taken nearby, since a schedule can change.
    private const double GapInUsualSteps = 1.75;
    private const int NeighboursEachSide = 5;

    private Trend(List<TrendPoint> points, long? widthMs) => (Points, WidthMs) = (points, widthMs);

    /// <param name="parts">In time order.</param>
    public Trend(List<Summary> parts)
    {
        long[] steps = [.. parts.Zip(parts.Skip(1), (before, after) => after.FirstMs - before.LastMs)];
        Points = [.. parts.Select((part, i) => new TrendPoint(part, GapBefore: i > 0 && IsGap(steps, i - 1)))];
    }

    public IReadOnlyList<TrendPoint> Points { get; }

    /// <summary>The span that each point summarises; null if each is one record.</summary>
    public long? WidthMs { get; }

    /// <summary>Joins the points of each span, but never across a gap.</summary>
    public Trend Thin(long widthMs)
    {
        List<TrendPoint> thinned = [];
        foreach (var (summary, gapBefore) in Points)
        {
            bool joins =
                !gapBefore
                && thinned.Count > 0
                && RecordTime.StartOf(thinned[^1].Summary.FirstMs, widthMs) == RecordTime.StartOf(summary.FirstMs, widthMs);
            if (!joins)
                thinned.Add(new TrendPoint(new Summary(), gapBefore));
            thinned[^1].Summary.Add(summary);
        }
        return new Trend(thinned, widthMs);
    }

    private static bool IsGap(long[] steps, int index)
    {
        ReadOnlySpan<long> around = steps.AsSpan(
            Math.Max(0, index - NeighboursEachSide)..Math.Min(steps.Length, index + NeighboursEachSide + 1)
        );
        Span<long> sorted = stackalloc long[around.Length];
        around.CopyTo(sorted);
        sorted.Sort();
        sorted = sorted.TrimStart(0);
        return !sorted.IsEmpty && steps[index] > GapInUsualSteps * sorted[(sorted.Length - 1) / 2];
    }
}

internal sealed record TrendPoint(Summary Summary, bool GapBefore);
