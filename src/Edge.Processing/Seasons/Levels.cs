namespace SnowRadar.Edge.Seasons;

/// <summary>A series' σ⁰ over some days, thinned so that frequent scans cost no more to keep.</summary>
internal sealed class Levels
{
    public const double SpacingHours = 2.9;

    private double[]? _sortedDb;

    /// <summary>Hours and dB, oldest first.</summary>
    public List<double[]> Rows { get; set; } = [];

    public double SpanHours() => Rows.Count > 0 ? Rows[^1][0] - Rows[0][0] : 0;

    public double MedianDb() => Quantile(SortedDb(), 0.5);

    /// <summary>From the lowest tenth to the highest.</summary>
    public double SpreadDb() => Quantile(SortedDb(), 0.9) - Quantile(SortedDb(), 0.1);

    /// <summary>The standard deviation, by the quartiles.</summary>
    public double ScatterDb() => Rows.Count < 8 ? 0 : (Quantile(SortedDb(), 0.75) - Quantile(SortedDb(), 0.25)) / 1.35;

    public Levels Since(double hours) => new() { Rows = Rows.FindAll(row => row[0] >= hours) };

    public void Add(double hours, double levelDb, double keptHours)
    {
        if (Rows.Count > 0 && hours - Rows[^1][0] < SpacingHours)
            return;
        Rows.RemoveAll(row => hours - row[0] > keptHours);
        Rows.Add([Math.Round(hours, 2), levelDb]);
        _sortedDb = null;
    }

    public void Shift(double byDb)
    {
        Rows.ForEach(row => row[1] = Math.Round(row[1] + byDb, 3));
        _sortedDb = null;
    }

    public void Clear()
    {
        Rows.Clear();
        _sortedDb = null;
    }

    private static double Quantile(double[] sorted, double share)
    {
        double place = share * (sorted.Length - 1);
        int below = (int)place;
        return sorted[below] + (place - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }

    private double[] SortedDb()
    {
        if (_sortedDb is null)
            Array.Sort(_sortedDb = [.. Rows.Select(row => row[1])]);
        return _sortedDb;
    }
}
