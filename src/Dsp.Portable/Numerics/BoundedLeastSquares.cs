using System.Runtime.CompilerServices;

namespace SnowRadar.Dsp.Numerics;

/// <summary>Solves normal equations for unknowns that each lie between 0 and a limit, by an active set (Stark and Parker 1995).</summary>
internal sealed class BoundedLeastSquares
{
    // Keeps the factorisation alive when two columns are the same to single precision.
    private const double Ridge = 1e-5;

    private readonly double[][] _factor;
    private readonly double[] _trial;
    private readonly bool[] _isFree;
    private readonly int[] _free;

    // Most unknowns are 0 at any time, so sums run over a list of the others.
    private readonly int[] _nonZero;

    public BoundedLeastSquares(int mostUnknowns)
    {
        Products = new double[mostUnknowns][];
        _factor = new double[mostUnknowns][];
        for (int row = 0; row < mostUnknowns; row++)
        {
            Products[row] = new double[mostUnknowns];
            _factor[row] = new double[row + 1];
        }

        Targets = new double[mostUnknowns];
        Limits = new double[mostUnknowns];
        Values = new double[mostUnknowns];
        _trial = new double[mostUnknowns];
        _isFree = new bool[mostUnknowns];
        _free = new int[mostUnknowns];
        _nonZero = new int[mostUnknowns];
    }

    /// <summary>AᵀA, whole.</summary>
    public double[][] Products { get; }

    /// <summary>Aᵀb.</summary>
    public double[] Targets { get; }

    public double[] Limits { get; }

    /// <summary>Where the search starts, within the limits, and then the solution.</summary>
    public double[] Values { get; }

    /// <summary>Sets a product with an earlier unknown or itself, or in any column beyond those, the row's target.</summary>
    [MethodImpl(Inline.Always)]
    public void Set(int row, int column, double value)
    {
        if (column > row)
            Targets[row] = value;
        else
            Products[row][column] = Products[column][row] = value;
    }

    public void Solve(int count)
    {
        for (int i = 0; i < count; i++)
            _isFree[i] = Values[i] > 0 && Values[i] < Limits[i] && Products[i][i] > 0;
        for (int round = 0; round < 4 * count; round++)
        {
            if (!MoveTowardsBest(SolveFree(count)))
                continue;
            int steepest = FindSteepest(count);
            if (steepest < 0)
                return;
            _isFree[steepest] = true;
        }
    }

    /// <summary>Cholesky's method on the free unknowns, into the trial.</summary>
    /// <returns>How many are free.</returns>
    private int SolveFree(int count)
    {
        int free = 0,
            held = ListNonZero(count, withFree: false);
        for (int i = 0; i < count; i++)
        {
            if (!_isFree[i])
                continue;
            double[] products = Products[i],
                row = _factor[free];
            double target = TargetLeft(i, held),
                diagonal = products[i] * (1 + Ridge);
            for (int column = 0; column < free; column++)
            {
                double[] above = _factor[column];
                double sum = products[_free[column]];
                for (int k = 0; k < column; k++)
                    sum -= row[k] * above[k];
                row[column] = sum *= above[column];
                diagonal -= sum * sum;
                target -= sum * _trial[column];
            }

            // The diagonal is kept as its inverse.
            row[free] = Elementary.Ratio(1, Elementary.Sqrt(Elementary.Max(diagonal, Ridge * products[i])));
            _trial[free] = target * row[free];
            _free[free++] = i;
        }

        for (int i = free - 1; i >= 0; i--)
        {
            double[] row = _factor[i];
            double value = _trial[i] *= row[i];
            for (int k = 0; k < i; k++)
                _trial[k] -= row[k] * value;
        }

        return free;
    }

    /// <returns>False if a limit was in the way. The unknown that met it is then held there.</returns>
    private bool MoveTowardsBest(int free)
    {
        double share = 1;
        int blocked = -1;
        for (int k = 0; k < free; k++)
        {
            double value = Values[_free[k]],
                allowed = Elementary.Clamp(_trial[k], 0, Limits[_free[k]]);
            double reach = allowed == _trial[k] ? 1 : Elementary.Ratio(allowed - value, _trial[k] - value);
            if (reach < share)
            {
                share = reach;
                blocked = k;
            }
        }

        for (int k = 0; k < free; k++)
        {
            int i = _free[k];
            Values[i] = Elementary.Clamp(k == blocked ? _trial[k] : Values[i] + share * (_trial[k] - Values[i]), 0, Limits[i]);
        }

        if (blocked >= 0)
            _isFree[_free[blocked]] = false;
        return blocked < 0;
    }

    /// <returns>The held unknown that would gain most by moving, or −1 if none would.</returns>
    private int FindSteepest(int count)
    {
        int steepest = -1,
            listed = ListNonZero(count, withFree: true);
        double most = 1e-4;
        for (int i = 0; i < count; i++)
        {
            if (_isFree[i])
                continue;
            double[] products = Products[i];
            double slope = TargetLeft(i, listed);
            bool canMove = slope > 0 ? Values[i] < Limits[i] : Values[i] > 0;
            if (!canMove || slope * slope <= most * products[i] || products[i] <= 0)
                continue;
            most = slope * slope / products[i];
            steepest = i;
        }

        return steepest;
    }

    /// <returns>How many were listed.</returns>
    private int ListNonZero(int count, bool withFree)
    {
        int listed = 0;
        for (int i = 0; i < count; i++)
        {
            _nonZero[listed] = i;
            listed += Values[i] > 0 & (withFree | !_isFree[i]) ? 1 : 0;
        }

        return listed;
    }

    /// <summary>A row's target, less what the listed unknowns explain.</summary>
    [MethodImpl(Inline.Always)]
    private double TargetLeft(int row, int listed)
    {
        double[] products = Products[row];
        double target = Targets[row];
        for (int k = 0; k < listed; k++)
            target -= products[_nonZero[k]] * Values[_nonZero[k]];
        return target;
    }
}
