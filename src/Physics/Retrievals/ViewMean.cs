namespace SnowRadar.Physics.Retrievals;

/// <summary>All the repeats of one view, as one value.</summary>
/// <remarks>A tower sees the same ground at every scan, so its speckle repeats: the mean is no surer than one.</remarks>
/// <param name="View">At the repeats' mean angle.</param>
/// <param name="Db">Their mean.</param>
/// <param name="ErrorDb">That of one repeat, if all have one.</param>
/// <param name="ScatterDb">Their standard deviation.</param>
internal readonly record struct ViewMean(View View, double Db, double? ErrorDb, double ScatterDb)
{
    // An inclinometer gives every repeat an angle of its own.
    private const double SameAngleDeg = 0.45;

    public static ViewMean[] Of(IEnumerable<Observation> observations) =>
        [
            .. observations
                .GroupBy(each => (each.View.FreqGhz, each.View.IsHh))
                .SelectMany(series => Runs(series, each => each.View.IncidenceDeg, SameAngleDeg))
                .Select(Mean),
        ];

    /// <summary>Sorts the items, and parts them into runs that are no wider than given.</summary>
    public static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, double> position, double width)
    {
        List<List<T>> runs = [];
        foreach (T item in items.OrderBy(position))
        {
            if (runs.Count == 0 || position(item) - position(runs[^1][0]) > width)
                runs.Add([]);
            runs[^1].Add(item);
        }
        return runs;
    }

    private static ViewMean Mean(List<Observation> repeats)
    {
        bool hasErrors = repeats.TrueForAll(each => each.ErrorDb is not null);
        double Weight(Observation each) => hasErrors ? 1 / (each.ErrorDb * each.ErrorDb)!.Value : 1;
        double total = repeats.Sum(Weight);
        double Average(Func<Observation, double> value) => repeats.Sum(each => Weight(each) * value(each)) / total;
        double meanDb = Average(each => each.Sigma0Db);
        return new ViewMean(
            repeats[0].View with
            {
                IncidenceDeg = Math.Round(Average(each => each.View.IncidenceDeg), 6),
            },
            meanDb,
            hasErrors ? Math.Sqrt(repeats.Count / total) : null,
            Math.Sqrt(Average(each => Math.Pow(each.Sigma0Db - meanDb, 2)))
        );
    }
}
