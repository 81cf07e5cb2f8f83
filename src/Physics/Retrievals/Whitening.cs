using MathNet.Numerics.LinearAlgebra;

namespace SnowRadar.Physics.Retrievals;

/// <summary>Turns the residuals of views, whose errors are partly shared, into independent ones of unit variance.</summary>
/// <remarks>Each shared error is a pattern over the views, of unknown size. The sizes that best explain the residuals are
/// taken out of them and follow them in the list, so the cost grows only in step with the number of views.</remarks>
internal sealed class Whitening
{
    // The speckle of vv and hh comes from the same scatterers, so the two tell less than two looks would.
    private const double PairedVariance = 1.5;

    // The part of the model's error that follows no pattern.
    private const double RaggedShare = 0.1;

    // Frequencies within a quarter of an octave are taken to share a calibration.
    private const double BandOctaves = 0.25;

    private readonly ViewMean[] _views;
    private readonly double[] _weights;
    private readonly double[][] _patterns,
        _sizeFromResiduals;

    /// <param name="views">What was measured.</param>
    /// <param name="shared">The errors that they share.</param>
    /// <param name="usualErrorDb">For a view that has no error of its own.</param>
    public Whitening(ViewMean[] views, SharedErrors shared, double usualErrorDb)
    {
        HashSet<View> all = [.. views.Select(each => each.View)];
        double Variance(ViewMean each) =>
            Math.Pow(each.ErrorDb ?? usualErrorDb, 2)
                * (all.Contains(each.View with { IsHh = !each.View.IsHh }) ? PairedVariance : 1)
            + Math.Pow(RaggedShare * shared.ModelDb, 2);
        _views = views;
        _weights = Array.ConvertAll(views, each => 1 / Math.Sqrt(Math.Max(Variance(each), each.ScatterDb * each.ScatterDb)));
        _patterns =
        [
            .. Patterns(views, shared).Select(pattern => views.Select((each, i) => _weights[i] * pattern(each.View)).ToArray()),
        ];
        var patterns = Matrix<double>.Build.DenseOfRowArrays(_patterns);
        _sizeFromResiduals = (patterns.TransposeAndMultiply(patterns) + Matrix<double>.Build.DenseIdentity(_patterns.Length))
            .Cholesky()
            .Solve(patterns)
            .ToRowArrays();
    }

    /// <summary>The sum of their squares is χ².</summary>
    public double[] Residuals(double[] modelDb)
    {
        int count = _views.Length;
        double[] residuals = new double[count + _patterns.Length];
        for (int i = 0; i < count; i++)
            residuals[i] = _weights[i] * (modelDb[i] - _views[i].Db);
        for (int k = 0; k < _patterns.Length; k++)
            residuals[count + k] = Dot(_sizeFromResiduals[k], residuals);
        for (int k = 0; k < _patterns.Length; k++)
        {
            (double size, double[] pattern) = (residuals[count + k], _patterns[k]);
            for (int i = 0; i < count; i++)
                residuals[i] -= size * pattern[i];
        }
        return residuals;
    }

    /// <summary>Over the length of the first.</summary>
    public static double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    /// <summary>Each gives one standard deviation of its error at a view, in dB.</summary>
    private static IEnumerable<Func<View, double>> Patterns(ViewMean[] views, SharedErrors shared)
    {
        double modelDb = shared.ModelDb,
            middleOctave = views.Average(each => Math.Log2(each.View.FreqGhz)),
            middleDeg = views.Average(each => each.View.IncidenceDeg);
        double Octaves(View view) => Math.Log2(view.FreqGhz) - middleOctave;
        double Tilt(View view) => (view.IncidenceDeg - middleDeg) / 20;
        yield return _ => modelDb;
        if (modelDb > 0)
        {
            yield return view => modelDb / 2 * Octaves(view);
            yield return view => modelDb / 2 * Tilt(view);

            // Without this, a slope that is steeper at one frequency passes for the saturation of very deep snow.
            yield return view => modelDb / 2 * Octaves(view) * Tilt(view);
            yield return view => modelDb / 4 * Octaves(view) * Octaves(view);
            yield return view => modelDb / 4 * Tilt(view) * Tilt(view);
            yield return view => modelDb / 4 * (view.IsHh ? 1 : -1);
        }
        if (shared.CalibrationDb == 0)
            yield break;
        foreach (List<double> band in ViewMean.Runs(views.Select(each => each.View.FreqGhz), Math.Log2, BandOctaves))
            yield return view => view.FreqGhz >= band[0] && view.FreqGhz <= band[^1] ? shared.CalibrationDb : 0;
    }
}
