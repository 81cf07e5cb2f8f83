namespace SnowRadar.Physics.Retrievals;

/// <summary>The logarithms of the parameters, and the misfit there.</summary>
internal sealed record FitPoint(double[] Logs, double Misfit);

/// <summary>Levenberg and Marquardt's descent over the logarithms of parameters, with priors and within spans.</summary>
/// <remarks>The library's own maps bounds through a sine, and so never leaves one that it has reached. Here a bound is often
/// the answer, and the next descent starts from it.</remarks>
internal sealed class Descent(Unknown[] unknowns, Func<double[], double[]> residualsAt)
{
    private const int MostSteps = 40;

    // An interval ends at a rise of 2.7, so a gain below this moves nothing that is printed.
    private const double Settled = 2e-3;

    private readonly double[] _least = Array.ConvertAll(unknowns, each => Math.Log(each.Least)),
        _most = Array.ConvertAll(unknowns, each => Math.Log(each.Most)),
        _centres = Array.ConvertAll(unknowns, each => Math.Log(each.Prior?.Median ?? 1)),
        _priorWeights = Array.ConvertAll(unknowns, each => 1 / each.Prior?.LogDeviation ?? 0);

    public FitPoint At(double[] logs)
    {
        double[] residuals = Residuals(logs);
        return new FitPoint(logs, Whitening.Dot(residuals, residuals));
    }

    /// <param name="logs">Where to begin.</param>
    /// <param name="held">The index of a parameter that is not to move, if any.</param>
    public FitPoint From(double[] logs, int held = -1)
    {
        double[] residuals = Residuals(logs);
        double misfit = Whitening.Dot(residuals, residuals),
            damping = 0.1;
        for (int step = 0; step < MostSteps; step++)
        {
            List<(int Index, double[] Slopes, double Downhill)> free = FreeToMove(logs, residuals, held);
            double before = misfit;
            for (; damping < 1e7; damping *= 8)
            {
                double[] next = Step(logs, free, damping),
                    nextResiduals = Residuals(next);
                double nextMisfit = Whitening.Dot(nextResiduals, nextResiduals);
                if (nextMisfit <= misfit)
                {
                    (logs, residuals, misfit, damping) = (next, nextResiduals, nextMisfit, damping / 5);
                    break;
                }
            }
            if (before - misfit < Settled)
                break;
        }
        return new FitPoint(logs, misfit);
    }

    private double[] Residuals(double[] logs)
    {
        double[] ofData = residualsAt(Array.ConvertAll(logs, Math.Exp)),
            all = new double[logs.Length + ofData.Length];
        for (int i = 0; i < logs.Length; i++)
            all[i] = _priorWeights[i] * (logs[i] - _centres[i]);
        ofData.CopyTo(all, logs.Length);
        return all;
    }

    /// <summary>Leaves out a parameter that presses against its bound.</summary>
    private List<(int Index, double[] Slopes, double Downhill)> FreeToMove(double[] logs, double[] residuals, int held)
    {
        List<(int, double[], double)> free = [];
        for (int index = 0; index < logs.Length; index++)
        {
            if (index == held)
                continue;
            double nudge = logs[index] + 1e-5 < _most[index] ? 1e-5 : -1e-5;
            double[] moved = [.. logs];
            moved[index] += nudge;
            double[] slopes = Residuals(moved);
            for (int i = 0; i < slopes.Length; i++)
                slopes[i] = (slopes[i] - residuals[i]) / nudge;
            double downhill = -Whitening.Dot(slopes, residuals);
            if (downhill > 0 ? logs[index] < _most[index] : logs[index] > _least[index])
                free.Add((index, slopes, downhill));
        }
        return free;
    }

    /// <summary>Solves the damped normal equations. They are positive definite, so elimination needs no pivots.</summary>
    private double[] Step(double[] logs, List<(int Index, double[] Slopes, double Downhill)> free, double damping)
    {
        int count = free.Count;
        double[][] rows = new double[count][];
        for (int i = 0; i < count; i++)
        {
            rows[i] = new double[count + 1];
            for (int j = 0; j <= i; j++)
                rows[i][j] = rows[j][i] = Whitening.Dot(free[i].Slopes, free[j].Slopes);
            rows[i][i] += damping + 1e-9 * (1 + rows[i][i]);
            rows[i][count] = free[i].Downhill;
        }
        for (int pivot = 0; pivot < count; pivot++)
        {
            for (int i = 0; i < count; i++)
            {
                double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
                for (int j = pivot; j <= count; j++)
                    rows[i][j] -= factor * rows[pivot][j];
            }
        }
        double[] next = [.. logs];
        for (int i = 0; i < count; i++)
        {
            int index = free[i].Index;
            next[index] = Math.Clamp(logs[index] + rows[i][count] / rows[i][i], _least[index], _most[index]);
        }
        return next;
    }
}
