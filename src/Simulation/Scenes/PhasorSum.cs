using System.Numerics;
using System.Runtime.InteropServices;

namespace SnowRadar.Simulation.Scenes;

/// <summary>Adds up many phasors, each turning at its own rate and changing its size in a straight line, several at a time.</summary>
internal sealed class PhasorSum
{
    /// <summary>Single precision keeps the phase to 0.0001 rad over this many steps.</summary>
    public const int MostSteps = 512;

    private const int Fields = 6;

    // For each group of Vector<float>.Count phasors: the phasor, its turn, its size and that size's growth.
    private float[] _groups = [];
    private int _count;

    public void Begin(int most)
    {
        int length = (most / Vector<float>.Count + 1) * Vector<float>.Count * Fields;
        if (_groups.Length < length)
            _groups = new float[2 * length];
        Array.Clear(_groups, 0, length);
        _count = 0;
    }

    public void Add(Complex phasor, Complex turn, double size, double growth)
    {
        int lanes = Vector<float>.Count;
        Span<float> slot = _groups.AsSpan(_count / lanes * lanes * Fields + _count % lanes);
        slot[0] = (float)phasor.Real;
        slot[lanes] = (float)phasor.Imaginary;
        slot[2 * lanes] = (float)turn.Real;
        slot[3 * lanes] = (float)turn.Imaginary;
        slot[4 * lanes] = (float)size;
        slot[5 * lanes] = (float)growth;
        _count++;
    }

    public void AddTo(Span<Complex> sums)
    {
        int lanes = Vector<float>.Count;
        Span<Group> groups = MemoryMarshal.Cast<float, Group>(_groups.AsSpan(0, (_count + lanes - 1) / lanes * lanes * Fields));
        for (int step = 0; step < sums.Length; step++)
        {
            Vector<float> re = default,
                im = default,
                steps = new(step);
            foreach (ref Group group in groups)
            {
                Vector<float> size = group.Size + steps * group.Growth,
                    x = group.Re,
                    y = group.Im;
                re += size * x;
                im += size * y;
                group.Re = x * group.TurnRe - y * group.TurnIm;
                group.Im = x * group.TurnIm + y * group.TurnRe;
            }
            sums[step] += new Complex(Vector.Sum(re), Vector.Sum(im));
        }
    }

    private record struct Group(
        Vector<float> Re,
        Vector<float> Im,
        Vector<float> TurnRe,
        Vector<float> TurnIm,
        Vector<float> Size,
        Vector<float> Growth
    );
}
