using System;
using System.Runtime.CompilerServices;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Antennas;

/// <summary>How a level surface's echo spreads in range: strips whose ranges follow from the range R along boresight.</summary>
internal sealed class Footprint
{
    public const int Strips = 48;

    private const double ShareBeyondEdge = 5e-4;

    // (1 − x²)⁵ with this half-width has the spread of a point's echo through a Hann taper, and this area.
    private const double PulseHalfWidthCells = 2.08;
    private const double PulseArea = 512.0 / 693;

    private readonly double[] _weights = new double[Strips];
    private readonly double[] _scales = new double[Strips];
    private readonly double[] _offsetsM = new double[Strips];
    private int _near;
    private int _far;

    public double CosIncidence { get; private set; }

    /// <summary>The cosine of the local incidence at the far edge.</summary>
    public double CosFarIncidence => CosIncidence / _scales[_far];

    public double NearEdgeM(double surfaceM) => StripM(_near, surfaceM);

    public double FarEdgeM(double surfaceM) => StripM(_far, surfaceM);

    public void Begin(double cosIncidence)
    {
        CosIncidence = cosIncidence;
        Array.Clear(_weights, 0, Strips);
    }

    /// <summary>Puts a strip at the range scale · R + offset. Ranges must not fall from strip to strip.</summary>
    public void Place(int strip, double scale, double offsetM)
    {
        _scales[strip] = scale;
        _offsetsM[strip] = offsetM;
    }

    /// <summary>Shares a weight between the two strips on either side of a place.</summary>
    [MethodImpl(Inline.Always)]
    public void Add(double place, double weight)
    {
        int strip = Elementary.Clamp((int)place, 0, Strips - 2);
        double share = Elementary.Clamp(place - strip, 0, 1);
        _weights[strip] += weight * (1 - share);
        _weights[strip + 1] += weight * share;
    }

    /// <param name="whole">The weight that stands for the antenna's whole illumination.</param>
    public void Finish(double whole)
    {
        for (int strip = 0; strip < Strips; strip++)
            _weights[strip] = Elementary.Ratio(_weights[strip], whole);
        double outside = _weights[0];
        _near = 0;
        while (_near < Strips - 1 && outside < ShareBeyondEdge)
            outside += _weights[++_near];
        outside = _weights[Strips - 1];
        _far = Strips - 1;
        while (_far > _near && outside < ShareBeyondEdge)
            outside += _weights[--_far];
    }

    /// <summary>
    /// Writes the share of a surface's echo that falls into each of <paramref name="count"/> bins of a profile.
    /// </summary>
    public void Render(double surfaceM, RangeProfile axis, int firstBin, int count, float[] shares)
    {
        Array.Clear(shares, 0, count);
        double pulse = PulseHalfWidthCells * axis.CellM / axis.BinM,
            startM = axis.RangeM(firstBin),
            binsPerM = 1 / axis.BinM;
        for (int strip = 0; strip < Strips; strip++)
        {
            // Where strips lie further apart than the resolution, each is blurred until it meets its neighbours.
            int before = Elementary.Max(0, strip - 1),
                after = Elementary.Min(Strips - 1, strip + 1);
            double blur = (after - before == 1 ? 2 : 1) * (StripM(after, surfaceM) - StripM(before, surfaceM)) * binsPerM;
            double halfWidth = Elementary.Sqrt(pulse * pulse + blur * blur),
                centre = (StripM(strip, surfaceM) - startM) * binsPerM;
            int from = Elementary.Ceiling(centre - halfWidth),
                to = Elementary.Floor(centre + halfWidth);
            if (to < 0 || from >= count)
                continue;

            double area = halfWidth < 3 ? 0 : PulseArea * halfWidth,
                perBin = 1 / halfWidth;
            for (int bin = from; halfWidth < 3 && bin <= to; bin++)
                area += Pulse((bin - centre) * perBin);
            double height = _weights[strip] / area;
            for (int bin = Elementary.Max(0, from); bin <= to && bin < count; bin++)
                shares[bin] += (float)(height * Pulse((bin - centre) * perBin));
        }
    }

    [MethodImpl(Inline.Always)]
    private static double Pulse(double x)
    {
        double parabola = 1 - x * x,
            square = parabola * parabola;
        return square * square * parabola;
    }

    [MethodImpl(Inline.Always)]
    private double StripM(int strip, double surfaceM) => _scales[strip] * surfaceM + _offsetsM[strip];
}
