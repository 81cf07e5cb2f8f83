using SnowRadar.Formats.Tables;

namespace SnowRadar.Edge.Results;

/// <summary>Gathers angles that an inclinometer scattered, such as 39.97° and 40.01°, under the angle that was meant.</summary>
internal static class NominalAngles
{
    // Nobody steps an antenna by less than half a degree, except in a long run of steps that is wider than this.
    private const double WidestGapDeg = 0.35,
        WidestSpreadDeg = 1.5;

    // Angles this close are one even where a band has both at one time.
    private const double SurelyOneDeg = 0.15;

    /// <returns>The nominal angle for each of the table's.</returns>
    public static Dictionary<double, double> Of(IReadOnlyList<Sigma0Row> rows)
    {
        ILookup<double, Sigma0Row> byAngle = rows.ToLookup(row => row.IncidenceDeg!.Value);
        List<List<double>> groups = [];
        foreach (double angle in byAngle.Select(each => each.Key).Order())
        {
            if (groups.Count == 0 || angle - groups[^1][^1] > WidestGapDeg)
                groups.Add([]);
            groups[^1].Add(angle);
        }

        Dictionary<double, double> nominal = [];
        foreach (List<double> group in groups)
        {
            Sigma0Row[] own = [.. group.SelectMany(angle => byAngle[angle])];
            double spreadDeg = group[^1] - group[0];
            bool isOne = group.Count > 1 && (spreadDeg <= SurelyOneDeg || (spreadDeg <= WidestSpreadDeg && !AreSteps(own)));
            double meant = Roundest(own[own.Length / 2].IncidenceDeg!.Value, group[0], group[^1]);
            foreach (double angle in group)
                nominal[angle] = isOne ? meant : angle;
        }
        return nominal;
    }

    /// <summary>Whether one band and polarisation has two of the angles at one time, so that both were meant.</summary>
    private static bool AreSteps(Sigma0Row[] rows) =>
        rows.GroupBy(row => (row.Time, row.Band, row.FreqGhz, row.Values[0].Polarisation))
            .Any(look => look.DistinctBy(row => row.IncidenceDeg).Skip(1).Any());

    private static double Roundest(double medianDeg, double leastDeg, double mostDeg) =>
        Math.Round(medianDeg) is var whole && whole >= leastDeg - 0.1 && whole <= mostDeg + 0.1
            ? whole
            : Math.Round(medianDeg, 1);
}
