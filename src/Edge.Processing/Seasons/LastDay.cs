namespace SnowRadar.Edge.Seasons;

/// <summary>A chain's recent course, as rows of hours, change and variance, and the water that it gained in 24 hours.</summary>
internal static class LastDay
{
    private const double DayHours = 24,
        LeastStepHours = 0.5;

    // With no good look this near to yesterday's hour, the change would be mostly a guess.
    private const double FarthestLookHours = 6;

    /// <summary>The course with the chain's end added, less what no later look can need.</summary>
    public static double[][] Past(Chain chain)
    {
        double[][] course = chain.Course;
        if (course is [.., double[] before, double[] last] && last[0] - before[0] < LeastStepHours)
            course = course[..^1];
        int first = Math.Max(0, Array.FindLastIndex(course, row => row[0] <= chain.Hours - DayHours));
        return [.. course[first..], RowOf(chain)];
    }

    /// <param name="dampMm">An error of this look alone.</param>
    /// <returns>Null if the chain is younger than a day, or had a gap then.</returns>
    public static Water? Gain(Chain chain, double dampMm)
    {
        double[][] course = [.. chain.Course, RowOf(chain)];
        double then = chain.Hours - DayHours;
        int next = Array.FindIndex(course, row => row[0] > then);
        if (next == 0 && course[0][0] - then > LeastStepHours)
            return null;
        (double[] before, double[] after) = (course[Math.Max(0, next - 1)], course[next]);
        if (Math.Min(then - before[0], after[0] - then) > FarthestLookHours)
            return null;

        // The snow between the two looks may have fallen before that hour or after it.
        double share = next == 0 ? 0 : (then - before[0]) / (after[0] - before[0]),
            stepMm = after[1] - before[1];
        double gainedMm = chain.ChangeMm - (before[1] + share * stepMm);
        double varianceMm2 =
            Math.Max(0, chain.VarianceMm2 - (before[2] + share * (after[2] - before[2])))
            + stepMm * stepMm * share * (1 - share)
            + Math.Pow(chain.ScaleError * gainedMm, 2)
            + dampMm * dampMm;
        return Water.Normal(gainedMm, Math.Sqrt(varianceMm2));
    }

    private static double[] RowOf(Chain chain) =>
        [Math.Round(chain.Hours, 4), Math.Round(chain.ChangeMm, 3), Math.Round(chain.VarianceMm2, 4)];
}
