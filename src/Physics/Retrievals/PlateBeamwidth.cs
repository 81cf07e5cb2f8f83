using MathNet.Numerics.LinearAlgebra;

namespace SnowRadar.Physics.Retrievals;

/// <summary>The beamwidth, from a Gaussian fitted to a plate's echo against angle (Kanagaratnam et al. 1997).</summary>
/// <param name="HalfBeamwidthDeg">From boresight to where the two-way echo is 6 dB down: half of the one-way width at −3
/// dB.</param>
/// <param name="BoresightDeg">The angle of the peak, if there is one.</param>
/// <param name="ResidualsDb">The angle and the residual of each echo that was fitted.</param>
public sealed record PlateBeamwidth(
    Estimate HalfBeamwidthDeg,
    double? BoresightDeg,
    IReadOnlyList<(double AngleDeg, double ResidualDb)> ResidualsDb
)
{
    // Further down, sidelobes and noise take over from the main lobe.
    private const double MainLobeDb = 15;

    /// <summary>Fits a parabola in decibels to the echoes within 15 dB of the strongest.</summary>
    public static PlateBeamwidth Fit(IReadOnlyList<(double AngleDeg, double LevelDb)> echoes)
    {
        (double peakDeg, double peakDb) = echoes.DefaultIfEmpty().MaxBy(echo => echo.LevelDb);
        foreach ((double angleDeg, _) in echoes)
            Require.Between(angleDeg, -360, 360);
        var lobe = echoes.Where(echo => echo.LevelDb > peakDb - MainLobeDb).ToList();
        if (lobe.Count < 4 || lobe.DistinctBy(echo => echo.AngleDeg).Count() < 3)
            return new(Estimate.Undetermined("The main lobe needs at least 4 echoes at 3 different angles."), null, []);

        Matrix<double> design = Matrix<double>.Build.Dense(
            lobe.Count,
            3,
            (row, power) => Math.Pow(lobe[row].AngleDeg - peakDeg, power)
        );
        Vector<double> levels = Vector<double>.Build.DenseOfEnumerable(lobe.Select(echo => echo.LevelDb)),
            terms = design.QR().Solve(levels),
            residuals = levels - design * terms;
        double margin = Math.Sqrt(
                LeastSquares.RiseFromScatter(residuals * residuals, lobe.Count - 3)
                    * design.TransposeThisAndMultiply(design).Inverse()[2, 2]
            ),
            fall = -terms[2];
        static double HalfWidthDeg(double fallDbPerDeg2) => Math.Sqrt(Decibels.FromPower(4) / fallDbPerDeg2);
        Estimate width =
            fall - margin > 1e-9
                ? Estimate.Determined(HalfWidthDeg(fall), HalfWidthDeg(fall + margin), HalfWidthDeg(fall - margin))
            : fall + margin > 1e-9 ? Estimate.AtLeast(HalfWidthDeg(fall + margin), "The echo hardly falls over these angles.")
            : Estimate.Undetermined("The echo has no peak over these angles.");
        return new(
            width,
            width.Value is null ? null : peakDeg + terms[1] / (2 * fall),
            [.. lobe.Select((echo, i) => (echo.AngleDeg, residuals[i]))]
        );
    }
}
