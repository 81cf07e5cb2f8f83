#if HARDWARE_VECTORS
using System;
using System.Numerics;
using SnowRadar.Dsp.Antennas;

namespace SnowRadar.Dsp.Layers;

// A bin is two places of the fine grid. With the even and the odd places apart, a vector can blur neighbouring bins at once.
internal sealed partial class EchoPainter
{
    private const int MostLanes = 8;

    private readonly float[] _froms = new float[Footprint.Strips];
    private readonly float[] _tos = new float[Footprint.Strips];
    private readonly float[] _heights = new float[Footprint.Strips];
    private readonly float[] _evens = new float[EchoWindow.MostBins + MostReach + MostLanes];
    private readonly float[] _odds = new float[EchoWindow.MostBins + MostReach + MostLanes];
    private readonly float[] _evenTaps = new float[MostReach + 1];
    private readonly float[] _oddTaps = new float[MostReach + 1];

    private static int Lanes => Vector<float>.Count;

    private bool PaintsOnVectors => usesVectors && Lanes <= MostLanes;

    private void PartTaps()
    {
        for (int pair = 0; pair <= _reach; pair++)
        {
            _evenTaps[pair] = (float)_taps[Math.Abs(2 * pair - _reach)];
            _oddTaps[pair] = pair < _reach ? (float)_taps[Math.Abs(2 * pair + 1 - _reach)] : 0;
        }
    }

    private void PaintOnVectors(float[] shape, float[] weights, double lateM)
    {
        Array.Clear(shape, 0, EchoWindow.MostBins);
        PlaceStrips(weights, (float)(_fineStartM - lateM));
        if (LayStrips(out int firstPair, out int endPair))
            BlurOnVectors(shape, Math.Max(0, firstPair - _reach) / Lanes * Lanes, Math.Min(endPair, window.Count));
    }

    private void PlaceStrips(float[] weights, float startM)
    {
        float finePerM = (float)_finePerM;
        for (int strip = 0; strip < Footprint.Strips; strip += Lanes)
        {
            Vector<float> centre = (new Vector<float>(_strips.RangesM, strip) - new Vector<float>(startM)) * finePerM,
                width = Vector.MaxNative(Vector<float>.One, new Vector<float>(_strips.WidthsM, strip) * finePerM);
            (centre - width * 0.5f).CopyTo(_froms, strip);
            (centre + width * 0.5f).CopyTo(_tos, strip);
            (new Vector<float>(weights, strip) * new Vector<float>(_strips.Shares, strip) / width).CopyTo(_heights, strip);
        }
    }

    /// <summary>Gives each place the height of every strip, times the share of the place that the strip covers.</summary>
    /// <returns>False if no strip lies on the grid.</returns>
    private bool LayStrips(out int firstPair, out int endPair)
    {
        float[] froms = _froms,
            tos = _tos,
            heights = _heights;

        // Strips are in the order of their middles, but a wide one may begin before a nearer one does.
        Span<float> leastFroms = stackalloc float[Footprint.Strips];
        float least = float.MaxValue;
        for (int strip = Footprint.Strips - 1; strip >= 0; strip--)
            leastFroms[strip] = least = float.MinNative(least, froms[strip]);

        Array.Clear(_evens);
        Array.Clear(_odds);
        int near = 0,
            far = 0;
        firstPair = endPair = (int)Math.Clamp(least, 0, _fineCount) / (2 * Lanes) * Lanes;
        for (; 2 * endPair < _fineCount; endPair += Lanes)
        {
            while (near < Footprint.Strips && tos[near] <= 2 * endPair)
                near++;
            if (near == Footprint.Strips)
                break;
            while (far < Footprint.Strips && leastFroms[far] < 2 * (endPair + Lanes))
                far++;
            Vector<float> start = Vector<float>.Indices * 2 + new Vector<float>(2 * endPair),
                middle = start + Vector<float>.One,
                end = middle + Vector<float>.One;
            Vector<float> even = default,
                odd = default;
            for (int strip = near; strip < far; strip++)
            {
                Vector<float> from = new(froms[strip]),
                    to = new(tos[strip]),
                    height = new(heights[strip]);
                Vector<float> cut = Vector.ClampNative(middle, from, to);
                even = Vector.MultiplyAddEstimate(cut - Vector.ClampNative(start, from, to), height, even);
                odd = Vector.MultiplyAddEstimate(Vector.ClampNative(end, from, to) - cut, height, odd);
            }

            even.CopyTo(_evens, endPair);
            odd.CopyTo(_odds, endPair);
        }

        return endPair > firstPair;
    }

    private void BlurOnVectors(float[] shape, int firstBin, int endBin)
    {
        float[] evens = _evens,
            odds = _odds,
            evenTaps = _evenTaps,
            oddTaps = _oddTaps;
        for (int bin = firstBin; bin < endBin; bin += Lanes)
        {
            Vector<float> even = default,
                odd = default;
            for (int pair = 0; pair <= _reach; pair++)
            {
                even = Vector.MultiplyAddEstimate(new Vector<float>(evens, bin + pair), new(evenTaps[pair]), even);
                odd = Vector.MultiplyAddEstimate(new Vector<float>(odds, bin + pair), new(oddTaps[pair]), odd);
            }

            Vector<float> sum = even + odd;
            Vector<int> isKept =
                Vector.GreaterThan(sum, new((float)LeastShare)) & Vector.LessThan(Vector<int>.Indices, new(window.Count - bin));
            Vector.ConditionalSelect(isKept, sum, default).CopyTo(shape, bin);
        }
    }
}
#endif
