namespace SnowRadar.Physics.Retrievals;

/// <summary>Fits more parameters than <see cref="LeastSquares"/> can scan, with their priors.</summary>
/// <remarks>It descends from points spread over the spans. For an interval, it walks one parameter outwards from the
/// outermost valley that fits, with the others at their best, until the misfit has risen enough or the span ends.</remarks>
internal sealed class ProfileWalk : IProfiledFit
{
    private const int Trials = 96,
        Descents = 5,
        Strides = 24;

    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

    private readonly Unknown[] _unknowns;
    private readonly Descent _descent;
    private readonly FitPoint[] _trials,
        _valleys;

    /// <param name="unknowns">Up to ten.</param>
    /// <param name="residualsAt">Of the data, each in its own standard deviations.</param>
    public ProfileWalk(Unknown[] unknowns, Func<double[], double[]> residualsAt)
    {
        (_unknowns, _descent) = (unknowns, new Descent(unknowns, residualsAt));
        _trials = [.. Enumerable.Range(1, Trials).Select(trial => _descent.At(Spread(trial))).OrderBy(point => point.Misfit)];
        _valleys = [.. _trials.Take(Descents).Select(point => _descent.From(point.Logs)).OrderBy(point => point.Misfit)];
        (Best, Least) = (Array.ConvertAll(_valleys[0].Logs, Math.Exp), _valleys[0].Misfit);
    }

    public double[] Best { get; }

    public double Least { get; }

    public Estimate EstimateOf(int index, double rise) =>
        (Edge(index, -1, rise), Edge(index, 1, rise)) switch
        {
            ({ } low, { } high) => Estimate.Determined(Best[index], low, high),
            var (low, high) => Estimate.Unbounded(low, high),
        };

    /// <summary>Halton's sequence, which fills the spans evenly and is the same at every run.</summary>
    private double[] Spread(int trial) =>
        [
            .. _unknowns.Select(
                (unknown, index) =>
                {
                    (double share, double digit) = (0, 1);
                    for (int rest = trial; rest > 0; rest /= Primes[index])
                    {
                        digit /= Primes[index];
                        share += digit * (rest % Primes[index]);
                    }
                    return double.Lerp(
                        Math.Log(unknown.Prior?.Low ?? unknown.Least),
                        Math.Log(unknown.Prior?.High ?? unknown.Most),
                        share
                    );
                }
            ),
        ];

    /// <returns>Null if the data fit as far as the span goes.</returns>
    private double? Edge(int index, int direction, double rise)
    {
        Unknown unknown = _unknowns[index];
        double limit = Least + rise,
            end = Math.Log(direction > 0 ? unknown.Most : unknown.Least),
            stride = unknown.Prior?.LogDeviation * 0.6 ?? Math.Log(unknown.Most / unknown.Least) / Strides;
        FitPoint inside = _valleys.Where(point => point.Misfit <= limit).MaxBy(point => direction * point.Logs[index])!;
        while (direction * (end - inside.Logs[index]) > 0)
        {
            double log = Math.Abs(end - inside.Logs[index]) > stride ? inside.Logs[index] + direction * stride : end;
            FitPoint next = Holding(index, log, inside);

            // The valley that was followed may end where another goes on, as when the ground takes over from the snow.
            if (next.Misfit > limit && Holding(index, log, BestTrialAt(index, log)) is var other && other.Misfit < next.Misfit)
                next = other;
            if (next.Misfit > limit)
                return Math.Exp(Crossing(index, inside, next, rise));
            inside = next;
        }
        return null;
    }

    private FitPoint BestTrialAt(int index, double log) =>
        _trials.Take(Trials / 4).Select(trial => _descent.At(With(trial, index, log))).MinBy(point => point.Misfit)!;

    /// <summary>False position on the root of the rise, which is a straight line where the valley is a parabola.</summary>
    private double Crossing(int index, FitPoint inside, FitPoint outside, double rise)
    {
        double Excess(FitPoint point) => Math.Sqrt(Math.Max(0, point.Misfit - Least)) - Math.Sqrt(rise);
        double Between() =>
            double.Lerp(inside.Logs[index], outside.Logs[index], Excess(inside) / (Excess(inside) - Excess(outside)));
        for (int round = 0; round < 8 && Math.Min(-Excess(inside), Excess(outside)) > 0.1; round++)
        {
            FitPoint point = Holding(index, Between(), inside);
            (inside, outside) = Excess(point) <= 0 ? (point, outside) : (inside, point);
        }
        return Between();
    }

    private FitPoint Holding(int index, double log, FitPoint near) => _descent.From(With(near, index, log), held: index);

    private static double[] With(FitPoint point, int index, double log)
    {
        double[] logs = [.. point.Logs];
        logs[index] = log;
        return logs;
    }
}
