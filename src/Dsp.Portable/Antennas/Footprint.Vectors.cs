#if HARDWARE_VECTORS
using System.Numerics;

namespace SnowRadar.Dsp.Antennas;

internal sealed partial class Footprint
{
    /// <summary>The fit spreads some hundreds of layers for each look, and the roots and quotients were a third of its time.</summary>
    /// <returns>The first strip that is left to do.</returns>
    private int SpreadOnVectors(float airM, float depthM, float thicknessM, StripEchoes echoes)
    {
        Vector<float> one = Vector<float>.One,
            halfBaselineM = new((float)BaselineM / 2);
        int strip = 0;
        for (; strip <= Strips - Vector<float>.Count; strip += Vector<float>.Count)
        {
            Vector<float> delay = new(_delays, strip),
                inAirM = new Vector<float>(_secants, strip) * airM,
                furtherM = delay * (depthM * (float)_spreadingPerDelay);
            Vector<float> rangeM = inAirM + delay * depthM + new Vector<float>(_offsetsM, strip),
                acrossM =
                    new Vector<float>(_secantSpans, strip) * airM
                    + new Vector<float>(_delaySpans, strip) * depthM
                    + new Vector<float>((float)_columnWidthM),
                downM = delay * thicknessM;
            Vector<float> share =
                inAirM * inAirM / ((inAirM + furtherM) * (inAirM + furtherM * new Vector<float>(_flattenings, strip)));
            if (BaselineM > 0)
            {
                Vector<float> tangent = halfBaselineM / Vector.MaxNative(halfBaselineM, inAirM + furtherM),
                    square = tangent * tangent;
                rangeM += halfBaselineM * tangent / 2;
                share *= Vector.MaxNative(
                    new(1e-6f),
                    Vector.Exp(square * -(float)(ParallaxDecay + 0.5) / (one + square * (2f / 3)))
                );
            }

            rangeM.CopyTo(echoes.RangesM, strip);
            Vector.SquareRoot(acrossM * acrossM + downM * downM).CopyTo(echoes.WidthsM, strip);
            share.CopyTo(echoes.Shares, strip);
        }

        return strip;
    }
}
#endif
