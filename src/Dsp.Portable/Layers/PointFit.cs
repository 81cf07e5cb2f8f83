using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>
/// The fewest point echoes that explain some samples, by least squares. Each has one range, and its own amplitude in each spot.
/// </summary>
/// <remarks>Ranges are in cells from the middle sample. Points are numbered from the nearest.</remarks>
internal sealed class PointFit(EchoSamples samples)
{
    private const int MostPoints = 6,
        Samples = EchoSamples.Count,
        MostMoves = 30;

    // An echo just outside the samples still reaches into them.
    private const double ReachCells = EchoSamples.ReachCells + 1;

    // An echo that grows or fades across the band is fitted as two points this close.
    private const double LeastApartCells = 0.08;

    private const double CoarseCells = 0.25,
        FineCells = 0.004;

    private readonly double[] _cells = new double[MostPoints];
    private readonly double[] _others = new double[MostPoints * Samples];
    private readonly double[] _own = new double[Samples];
    private int _otherCount;

    public int Count { get; private set; }

    /// <summary>The energy that no point explains.</summary>
    public double Residue { get; private set; }

    /// <summary>The range of the points that are selected.</summary>
    public double Cells { get; private set; }

    /// <summary>The energy that they explain and the others cannot.</summary>
    public double Evidence { get; private set; }

    /// <summary>What their peak would be if it stood alone.</summary>
    public double Power { get; private set; }

    /// <summary>The share of that which is in the spots' mean.</summary>
    public double SteadyShare { get; private set; }

    public double CellsOf(int point) => _cells[point];

    /// <param name="leastEnergy">What a further point must explain.</param>
    public void Fit(double leastEnergy)
    {
        Count = 0;
        Residue = samples.Energy;
        while (Count < MostPoints && leastEnergy < Residue)
        {
            Add();
            Settle();
        }

        // A point that was needed at first may be idle once the others have moved.
        for (int point = Count - 1; point >= 0 && Count > 1; point--)
        {
            if (leastEnergy < EvidenceOf(point))
                continue;
            _cells[point] = _cells[--Count];
            Settle();
        }

        Sort();
    }

    /// <summary>Takes a run of points as one, at the range among them that explains most.</summary>
    public void Select(int first, int last)
    {
        SetAside(first, last);
        Evidence = -1;
        for (double cells = _cells[first]; cells <= _cells[last]; cells += LeastApartCells / 4)
        {
            double energy = Explained(cells);
            if (energy <= Evidence)
                continue;
            Evidence = energy;
            Cells = cells;
        }

        Power = Elementary.Ratio(Evidence, Isolate(Cells));
        SteadyShare = Elementary.Ratio(samples.SteadyPower(_own), samples.Power(_own));
    }

    private double EvidenceOf(int point)
    {
        SetAside(point, point);
        return Explained(_cells[point]);
    }

    private void Add()
    {
        SetAside(Count, Count);
        double most = -1;
        for (double cells = -ReachCells; cells <= ReachCells; cells += CoarseCells)
        {
            double energy = IsFree(cells, Count) ? Explained(cells) : -1;
            if (energy <= most)
                continue;
            most = energy;
            _cells[Count] = cells;
        }

        Count++;
    }

    /// <summary>Moves each point in turn while that explains more, in ever finer steps.</summary>
    private void Settle()
    {
        for (double stepCells = CoarseCells; stepCells > FineCells; stepCells /= 2)
        {
            bool hasMoved = true;
            for (int move = 0; move < MostMoves && hasMoved; move++)
            {
                hasMoved = false;
                for (int point = 0; point < Count; point++)
                    hasMoved |= TryMove(point, stepCells);
            }
        }

        Residue = samples.Energy;
        for (int point = 0; point < Count; point++)
        {
            SetAside(point, Count);
            Residue -= Explained(_cells[point]);
        }
    }

    private bool TryMove(int point, double stepCells)
    {
        double energy = EvidenceOf(point);
        for (int side = -1; side <= 1; side += 2)
        {
            double cells = _cells[point] + side * stepCells;
            if (IsFree(cells, point) && energy < Explained(cells))
            {
                _cells[point] = cells;
                return true;
            }
        }

        return false;
    }

    private bool IsFree(double cells, int point)
    {
        for (int other = 0; other < Count; other++)
        {
            if (other != point && Elementary.Abs(cells - _cells[other]) < LeastApartCells)
                return false;
        }

        return Elementary.Abs(cells) <= ReachCells;
    }

    /// <summary>Makes an orthonormal basis of the pulses of all points but a run of them.</summary>
    private void SetAside(int first, int last)
    {
        _otherCount = 0;
        for (int other = 0; other < Count; other++)
        {
            if (other >= first && other <= last)
                continue;
            double scale = Elementary.Ratio(1, Elementary.Sqrt(Isolate(_cells[other])));
            for (int i = 0; i < Samples; i++)
                _others[_otherCount * Samples + i] = _own[i] * scale;
            _otherCount++;
        }
    }

    private double Explained(double cells)
    {
        double norm = Isolate(cells);
        return Elementary.Ratio(samples.Power(_own), norm);
    }

    /// <summary>Keeps the part of a pulse that the points set aside cannot make, and returns its energy.</summary>
    private double Isolate(double cells)
    {
        Pulse.Sample(cells + EchoSamples.ReachCells, _own);
        for (int first = 0; first < _otherCount * Samples; first += Samples)
        {
            double shared = 0;
            for (int i = 0; i < Samples; i++)
                shared += _own[i] * _others[first + i];
            for (int i = 0; i < Samples; i++)
                _own[i] -= shared * _others[first + i];
        }

        double norm = 0;
        for (int i = 0; i < Samples; i++)
            norm += _own[i] * _own[i];
        return norm;
    }

    private void Sort()
    {
        for (int point = 1; point < Count; point++)
        {
            double cells = _cells[point];
            int place = point;
            for (; place > 0 && cells < _cells[place - 1]; place--)
                _cells[place] = _cells[place - 1];
            _cells[place] = cells;
        }
    }
}
