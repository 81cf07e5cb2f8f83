using MathNet.Numerics.LinearAlgebra;

namespace SnowRadar.Edge.Mounts;

/// <summary>An accelerometer's errors, as found from a pass through the tilt range.</summary>
/// <param name="UncertaintyDeg">Half the 90% interval of a corrected angle, at the worst point of the pass.</param>
/// <param name="LargestCorrectionDeg">How wrong the chip was, at the worst point.</param>
/// <param name="AboveMountDeg">
/// What the corrected incidence exceeds the mount's by, throughout. It is a leaning mast or a crooked chip, which gravity
/// cannot tell apart, so it is not taken off. Null for an actuator, which has no angle of its own.
/// </param>
/// <param name="MisfitDeg">The most that a point departs from the fit, along the arc or across it.</param>
public sealed record InclinometerFit(
    AxisErrors Errors,
    double UncertaintyDeg,
    double LargestCorrectionDeg,
    double? AboveMountDeg,
    double MisfitDeg
)
{
    // Of the mean of a point's samples, with the chip's own departure from a straight line.
    private const double ReadingErrorG = 0.0005;

    // The spread among chips. It decides only what a short pass cannot.
    private const double UsualOffsetG = 0.06,
        UsualGainError = 0.05;
    private const double Deviations90 = 1.645;
    private const int Unknowns = 5,
        Rounds = 12;

    /// <summary>
    /// Least squares on two conditions: gravity is 1 g at every point, and turns from point to point as the mount says.
    /// </summary>
    /// <param name="pass">The mount's incidence at each point, and what the chip read there.</param>
    /// <param name="mountErrorDeg">The scatter of the mount's angles. Null if they come from this very chip.</param>
    internal static InclinometerFit From(
        IReadOnlyList<(double IncidenceDeg, Gravity Read)> pass,
        InclinometerSettings mounting,
        double? mountErrorDeg
    )
    {
        Vector<double> best = Vector<double>.Build.Dense([0, 0, 1, 1, 0]);
        for (int round = 0; round < Rounds; round++)
            best -= Slopes(Residuals, best).QR().Solve(Residuals(best));

        AxisErrors errors = ErrorsIn(best);
        Matrix<double> slopes = Slopes(Residuals, best),
            turns = Slopes(at => Vector<double>.Build.Dense([.. pass.Select(point => Lead(at, point))]), best);
        double scatter = Math.Max(1, Residuals(best).DotProduct(Residuals(best)) / (slopes.RowCount - Unknowns)),
            variance = (turns * slopes.TransposeThisAndMultiply(slopes).Inverse() * turns.Transpose()).Diagonal().Maximum();
        return new InclinometerFit(
            errors,
            Deviations90 * Math.Sqrt(scatter * variance),
            pass.Max(point => Math.Abs(Wrap(errors.AngleDeg(point.Read) - AxisErrors.None.AngleDeg(point.Read)))),
            mountErrorDeg is null ? null : best[4],
            pass.Max(point =>
                Math.Max(
                    double.RadiansToDegrees(Math.Abs(errors.StrengthG(point.Read) - 1)),
                    mountErrorDeg is null ? 0 : Math.Abs(Lead(best, point) - best[4])
                )
            )
        );

        double Lead(Vector<double> at, (double IncidenceDeg, Gravity Read) point) =>
            Wrap(mounting.OffsetDeg + mounting.Sign * ErrorsIn(at).AngleDeg(point.Read) - point.IncidenceDeg);

        Vector<double> Residuals(Vector<double> at) =>
            Vector<double>.Build.Dense([
                .. pass.Select(point => (ErrorsIn(at).StrengthG(point.Read) - 1) / ReadingErrorG),
                .. mountErrorDeg is { } errorDeg ? pass.Select(point => (Lead(at, point) - at[4]) / errorDeg) : [at[4]],
                at[0] / UsualOffsetG,
                at[1] / UsualOffsetG,
                (at[2] - 1) / UsualGainError,
                (at[3] - 1) / UsualGainError,
            ]);
    }

    private static AxisErrors ErrorsIn(Vector<double> unknowns) => new(unknowns[0], unknowns[1], unknowns[2], unknowns[3]);

    private static double Wrap(double angleDeg) => Math.IEEERemainder(angleDeg, 360);

    private static Matrix<double> Slopes(Func<Vector<double>, Vector<double>> function, Vector<double> at)
    {
        const double Step = 1e-7;
        return Matrix<double>.Build.DenseOfColumnVectors(
            Enumerable
                .Range(0, Unknowns)
                .Select(index =>
                    (function(at + Vector<double>.Build.Dense(Unknowns, i => i == index ? Step : 0)) - function(at)) / Step
                )
        );
    }
}
