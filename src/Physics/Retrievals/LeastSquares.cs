using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace SnowRadar.Physics.Retrievals;

/// <summary>Fits one or two parameters, and takes each interval from the profile of the misfit.</summary>
/// <remarks>
/// Scattering models saturate and fold back on themselves, so the curvature at the best point says little. The whole span is
/// scanned instead, which also shows when the data give only a bound, or two answers.
/// </remarks>
internal sealed class LeastSquares : IProfiledFit
{
    private const int Steps = 60;

    private readonly Unknown[] _unknowns;
    private readonly Func<double[], double> _misfit;
    private readonly List<(double Log, double Misfit)>[] _profiles;

    /// <param name="unknowns">One or two.</param>
    /// <param name="misfit">A sum of squares, or twice a negative log-likelihood.</param>
    public LeastSquares(Unknown[] unknowns, Func<double[], double> misfit)
    {
        (_unknowns, _misfit) = (unknowns, misfit);
        _profiles = [.. unknowns.Select((unknown, index) => Scan(unknown, log => Profile(index, log).Misfit))];
        (Best, Least) = _profiles
            .Select((profile, index) => Profile(index, profile.MinBy(point => point.Misfit).Log))
            .MinBy(point => point.Misfit);
    }

    /// <summary>The rise of a misfit with known errors that bounds a 90% interval.</summary>
    public static double UsualRise => Estimate.Deviations * Estimate.Deviations;

    public double[] Best { get; }

    public double Least { get; }

    /// <summary>That rise when the errors are judged from the residuals.</summary>
    public static double RiseFromScatter(double misfit, int freedom) =>
        Math.Pow(StudentT.InvCDF(0, 1, freedom, (1 + Estimate.Confidence) / 2), 2) * misfit / freedom;

    public Estimate EstimateOf(int index, double rise)
    {
        double limit = Least + Math.Max(rise, 1e-9);
        List<(double Log, double Misfit)> profile = [.. _profiles[index].Append((Math.Log(Best[index]), Least)).Order()];
        int first = profile.FindIndex(point => point.Misfit <= limit),
            last = profile.FindLastIndex(point => point.Misfit <= limit);
        double Edge(int inside, int outside) =>
            Math.Exp(
                Brent.TryFindRoot(
                    log => Profile(index, log).Misfit - limit,
                    profile[Math.Min(inside, outside)].Log,
                    profile[Math.Max(inside, outside)].Log,
                    1e-6,
                    100,
                    out double root
                )
                    ? root
                    : profile[outside].Log
            );
        return (first > 0, last < profile.Count - 1) switch
        {
            (false, false) => Estimate.Unbounded(null, null),
            (true, false) => Estimate.Unbounded(Edge(first, first - 1), null),
            (false, true) => Estimate.Unbounded(null, Edge(last, last + 1)),
            _ when profile[first..last].Exists(point => point.Misfit > limit) => Estimate.Ambiguous(
                Edge(first, first - 1),
                Edge(last, last + 1),
                "Separate values fit the data equally well. Another frequency would tell them apart."
            ),
            _ => Estimate.Determined(Best[index], Edge(first, first - 1), Edge(last, last + 1)),
        };
    }

    /// <summary>The misfit at even steps of the logarithm, and at the bottom of each dip between them.</summary>
    private static List<(double Log, double Misfit)> Scan(Unknown unknown, Func<double, double> misfit)
    {
        double from = Math.Log(unknown.Least),
            step = (Math.Log(unknown.Most) - from) / Steps;
        List<(double Log, double Misfit)> points =
        [
            .. Enumerable.Range(0, Steps + 1).Select(i => (from + i * step, misfit(from + i * step))),
        ];
        for (int i = 0; i <= Steps; i++)
        {
            ((double Log, double Misfit) before, (double Log, double Misfit) after) = (
                points[Math.Max(0, i - 1)],
                points[Math.Min(Steps, i + 1)]
            );
            if (
                points[i].Misfit <= Math.Min(before.Misfit, after.Misfit)
                && points[i].Misfit < Math.Max(before.Misfit, after.Misfit) - 1e-9
            )
                points.Add(Descend(before.Log, after.Log, misfit));
        }
        return points;
    }

    /// <summary>Golden sections. The library's own refuses a minimum that lies on a bound, which here is an answer.</summary>
    private static (double Log, double Misfit) Descend(double low, double high, Func<double, double> misfit)
    {
        const double Golden = 0.3819660112501051;
        double inner = low + Golden * (high - low),
            least = misfit(inner);
        while (Math.Abs(high - low) > 1e-6)
        {
            double next = inner + Golden * (high - inner),
                value = misfit(next);
            (low, high, inner, least) = value < least ? (inner, high, next, value) : (next, low, inner, least);
        }
        return (inner, least);
    }

    private (double[] Values, double Misfit) Profile(int index, double log)
    {
        double[] With(double otherLog) =>
            _unknowns.Length == 1 ? [Math.Exp(log)]
            : index == 0 ? [Math.Exp(log), Math.Exp(otherLog)]
            : [Math.Exp(otherLog), Math.Exp(log)];
        (double other, double misfit) =
            _unknowns.Length == 1
                ? (0, _misfit(With(0)))
                : Scan(_unknowns[1 - index], each => _misfit(With(each))).MinBy(point => point.Misfit);
        return (With(other), misfit);
    }
}
