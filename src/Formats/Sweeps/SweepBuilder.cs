using System.Buffers;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

internal enum PairFormat
{
    RealImaginary,
    MagnitudeDegrees,
    DecibelsDegrees,
}

/// <summary>Gathers a file's points, and checks that a range profile can be made of them.</summary>
/// <param name="rows">The file has no more points than this.</param>
internal sealed class SweepBuilder(string path, string[] names, int rows)
{
    public const int FewestPoints = 11,
        MostPoints = 100_001;

    // Squared and summed over a sweep, anything larger would overflow single precision.
    private const double LargestValue = 1e15;

    // Rented, because over a campaign's files fresh memory would cost more time than the parsing does.
    private readonly double[] _frequenciesHz = ArrayPool<double>.Shared.Rent(Math.Min(rows, MostPoints));
    private readonly int[] _lines = ArrayPool<int>.Shared.Rent(Math.Min(rows, MostPoints));
    private readonly float[] _samples = ArrayPool<float>.Shared.Rent(Math.Min(rows, MostPoints) * 2 * names.Length);

    public int Points { get; private set; }

    public double LastFrequencyHz => _frequenciesHz[Points - 1];

    public bool IsFalling => LastFrequencyHz < _frequenciesHz[0];

    public void BeginPoint(double frequencyHz, int line)
    {
        if (Points == MostPoints)
            throw new InputException($"the sweep has more than the limit of {MostPoints} points.", path, line);
        if (frequencyHz is < 0 or > 1e13)
            throw new InputException(
                $"{Wording.Number(frequencyHz)} Hz is not a radio frequency. Is the unit right?",
                path,
                line
            );
        _frequenciesHz[Points] = frequencyHz;
        _lines[Points++] = line;
    }

    public void Add(int parameter, double first, double second, PairFormat format)
    {
        if (format != PairFormat.RealImaginary)
        {
            double magnitude = format == PairFormat.DecibelsDegrees ? Math.Pow(10, first / 20) : first;
            if (magnitude < 0)
                throw new InputException(
                    "a magnitude is negative. Is it in dB, though the header says not?",
                    path,
                    _lines[Points - 1]
                );
            (double sine, double cosine) = double.SinCosPi(second / 180);
            (first, second) = (magnitude * cosine, magnitude * sine);
        }
        if (!(Math.Abs(first) + Math.Abs(second) < LargestValue))
            throw new InputException($"{names[parameter]} is too large to be a measurement.", path, _lines[Points - 1]);
        int at = 2 * ((Points - 1) * names.Length + parameter);
        (_samples[at], _samples[at + 1]) = ((float)first, (float)second);
    }

    /// <summary>The builder cannot be used afterwards.</summary>
    public SweepData Build()
    {
        if (Points < FewestPoints)
            throw new InputException(
                $"too few points: the sweep has {Points}, and a range profile needs at least {FewestPoints}.",
                path
            );
        SweepParameter[] parameters = [.. names.Select((name, i) => new SweepParameter(name, Column(2 * i), Column(2 * i + 1)))];
        if (IsFalling)
        {
            Array.Reverse(_frequenciesHz, 0, Points);
            Array.Reverse(_lines, 0, Points);
        }

        double startHz = _frequenciesHz[0],
            stepHz = (LastFrequencyHz - startHz) / (Points - 1);
        if (stepHz < 1e-3)
            throw new InputException("the frequency does not change. Was this a CW or a time sweep?", path);
        RequireEven(stepHz);
        ArrayPool<double>.Shared.Return(_frequenciesHz);
        ArrayPool<int>.Shared.Return(_lines);
        ArrayPool<float>.Shared.Return(_samples);
        return new SweepData(startHz, stepHz, parameters);
    }

    /// <summary>One part of one parameter, in the order of rising frequency.</summary>
    private float[] Column(int part)
    {
        float[] column = new float[Points];
        for (int i = 0; i < column.Length; i++)
            column[i] = _samples[2 * i * names.Length + part];
        if (IsFalling)
            Array.Reverse(column);
        return column;
    }

    private void RequireEven(double stepHz)
    {
        double worstHz = 0;
        for (int i = 0; i < Points; i++)
            worstHz = Math.Max(worstHz, Math.Abs(_frequenciesHz[i] - _frequenciesHz[0] - i * stepHz));
        if (worstHz <= 0.01 * stepHz)
            return;

        // Frequencies written with few digits are off by up to one in their last place.
        double lastPlaceHz = Math.Pow(10, Math.Ceiling(Math.Log10(worstHz)));
        if (
            lastPlaceHz <= stepHz / 4
            && _frequenciesHz.Take(Points).All(hz => Math.Abs(Math.IEEERemainder(hz, lastPlaceHz)) < 1e-3 * lastPlaceHz)
        )
            return;

        double[] steps = [.. _frequenciesHz.Take(1..Points).Zip(_frequenciesHz, (next, previous) => next - previous)];
        double usual = steps.Order().ElementAt(steps.Length / 2);
        int odd = steps.Index().MaxBy(step => Math.Abs(step.Item - usual)).Index;
        throw new InputException(
            $"uneven frequency steps: {Wording.Number(steps[odd])} Hz here, but mostly {Wording.Number(usual)} Hz. "
                + "A range profile needs one linear sweep, saved with all its digits.",
            path,
            _lines[odd + 1]
        );
    }
}
