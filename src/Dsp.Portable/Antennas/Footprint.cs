using System.Runtime.CompilerServices;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Antennas;

/// <summary>
/// How an antenna's power is shared among strips of ground, and how each strip's rays go on into the snow. It depends on
/// geometry alone. Heights and depths are at right angles to the ground.
/// </summary>
/// <param name="snowIndex">The snow's refractive index.</param>
/// <param name="baselineM">Between the two horns.</param>
/// <param name="heightM">Of the antenna above the ground.</param>
internal sealed partial class Footprint(double snowIndex, double baselineM, double heightM)
{
    public const int Strips = 40;

    /// <summary>One more strip, of no width and no weight, that stands for the pencil beam along boresight.</summary>
    public const int Boresight = Strips;

    private const double ShareBeyondEdge = 5e-4;

    private readonly float[] _offsetsM = new float[Strips + 1];
    private readonly float[] _secants = new float[Strips + 1];
    private readonly float[] _secantSpans = new float[Strips + 1];
    private readonly float[] _delays = new float[Strips + 1];
    private readonly float[] _delaySpans = new float[Strips + 1];
    private readonly float[] _flattenings = new float[Strips + 1];
    private double _columnWidthM;
    private double _spreadingPerDelay;
    private int _near;
    private int _far;

    public double FrequencyHz { get; private set; }

    public double IncidenceRad { get; private set; }

    public double CosIncidence { get; private set; }

    public int Polarisation { get; private set; }

    public double BaselineM => baselineM;

    /// <summary>By how much each horn misses the middle of the footprint.</summary>
    public double UsualParallaxRad => baselineM / 2 * CosIncidence / (0.85 * heightM);

    /// <summary>The share of the illumination in each strip.</summary>
    public float[] Weights { get; } = new float[Strips + 1];

    /// <summary>Each strip's incidence less that of boresight, on the scale of <see cref="AngleLaw"/>.</summary>
    public float[] TiltsRad { get; } = new float[Strips + 1];

    /// <summary>The variance of incidence over the footprint.</summary>
    public double TiltVariance { get; private set; }

    /// <summary>The σ⁰ that a perfect mirror straight below would seem to add.</summary>
    public double MirrorSigma0 { get; set; }

    /// <summary>Horns that each miss a point by δ keep exp(−this · δ²) of the echo round it.</summary>
    public double ParallaxDecay { get; set; }

    public void Cast(Antenna antenna, double frequencyHz, double incidenceRad, int polarisation)
    {
        FrequencyHz = frequencyHz;
        IncidenceRad = incidenceRad;
        CosIncidence = Elementary.Cos(incidenceRad);
        Polarisation = polarisation;
        MirrorSigma0 = ParallaxDecay = _columnWidthM = 0;
        _spreadingPerDelay = antenna.IsSpherical ? 1 / (snowIndex * snowIndex) : 0;
        PlaceRays(Boresight, incidenceRad, incidenceRad, incidenceRad, 0);
        antenna.Cast(this);

        TiltVariance = 0;
        for (int strip = 0; strip < Strips; strip++)
        {
            TiltVariance += Weights[strip] * TiltsRad[strip] * TiltsRad[strip];
            TiltsRad[strip] = (float)AngleLaw.Tilt(incidenceRad + TiltsRad[strip], incidenceRad);
        }

        double outside = Weights[_near = 0];
        while (_near < Strips - 1 && outside < ShareBeyondEdge)
            outside += Weights[++_near];
        outside = Weights[_far = Strips - 1];
        while (_far > _near && outside < ShareBeyondEdge)
            outside += Weights[--_far];
    }

    /// <summary>Makes a strip of the rays between two incidences. Ranges must not fall from strip to strip.</summary>
    public void PlaceRays(int strip, double nearRad, double middleRad, double farRad, double weight)
    {
        double near = Elementary.Cos(nearRad),
            middle = Elementary.Cos(middleRad),
            far = Elementary.Cos(farRad);
        double refracted = RefractedCosine(middle);
        Weights[strip] = (float)weight;
        TiltsRad[strip] = (float)(middleRad - IncidenceRad);
        _offsetsM[strip] = 0;
        _secants[strip] = (float)((1 / near + 1 / far) / 2);
        _secantSpans[strip] = (float)(1 / far - 1 / near);
        _delays[strip] = (float)(snowIndex / refracted);
        _delaySpans[strip] = (float)(snowIndex / RefractedCosine(far) - snowIndex / RefractedCosine(near));
        _flattenings[strip] = (float)(middle * middle / (refracted * refracted));
    }

    /// <summary>Makes a strip of rays that run beside boresight.</summary>
    public void PlaceColumn(int strip, double offsetM, double widthM, double weight)
    {
        PlaceRays(strip, IncidenceRad, IncidenceRad, IncidenceRad, weight);
        _offsetsM[strip] = (float)offsetM;
        _columnWidthM = widthM;
    }

    /// <summary>The range at which a strip's echo from a depth arrives, as if all the way had been in air.</summary>
    [MethodImpl(Inline.Always)]
    public double RangeM(int strip, double airM, double depthM)
    {
        double rangeM = airM * _secants[strip] + depthM * _delays[strip] + _offsetsM[strip];
        return baselineM > 0 ? rangeM + baselineM * baselineM / (8 * DistanceM(strip, airM, depthM)) : rangeM;
    }

    /// <summary>How far that echo is spread in range.</summary>
    [MethodImpl(Inline.Always)]
    public double SpanM(int strip, double airM, double depthM) =>
        airM * _secantSpans[strip] + depthM * _delaySpans[strip] + _columnWidthM;

    /// <summary>The range that each metre of depth adds.</summary>
    [MethodImpl(Inline.Always)]
    public double Delay(int strip) => _delays[strip];

    /// <summary>The spreading at a depth over that at the surface. Refraction narrows the beam, and more so in elevation.</summary>
    [MethodImpl(Inline.Always)]
    public double SpreadingBelow(int strip, double airM, double depthM)
    {
        double further = depthM * _delays[strip] * _spreadingPerDelay / (airM * _secants[strip]);
        return (1 + further) * (1 + further * _flattenings[strip]);
    }

    /// <summary>The share of the echo that is left because two horns do not light quite the same ground.</summary>
    [MethodImpl(Inline.Always)]
    public double Overlap(int strip, double airM, double depthM)
    {
        if (baselineM == 0)
            return 1;
        double tangent = baselineM / (2 * DistanceM(strip, airM, depthM)),
            square = tangent * tangent;

        // The half is for the longer paths, less the wider patch that a horn lights from aside.
        return Elementary.Max(1e-6, Elementary.Exp(-(ParallaxDecay + 0.5) * square / (1 + square * 2 / 3)));
    }

    /// <summary>For every strip of a layer: where its echo is, how far it is spread, and its share of what a surface gives.</summary>
    /// <param name="airM">From the antenna down to the snow.</param>
    /// <param name="depthM">From there to the layer's middle.</param>
    /// <param name="thicknessM">0 for a surface.</param>
    /// <param name="echoes">Overwritten.</param>
    /// <param name="usesVectors">The same, faster, where there are any.</param>
    public void Spread(double airM, double depthM, double thicknessM, StripEchoes echoes, bool usesVectors)
    {
        int first = 0;
#if HARDWARE_VECTORS
        if (usesVectors)
            first = SpreadOnVectors((float)airM, (float)depthM, (float)thicknessM, echoes);
#endif
        for (int strip = first; strip < Strips; strip++)
        {
            echoes.RangesM[strip] = (float)RangeM(strip, airM, depthM);
            echoes.WidthsM[strip] = (float)Elementary.Hypot(SpanM(strip, airM, depthM), thicknessM * _delays[strip]);
            echoes.Shares[strip] = (float)(Overlap(strip, airM, depthM) / SpreadingBelow(strip, airM, depthM));
        }
    }

    public double NearEdgeM(double airM, double depthM) => RangeM(_near, airM, depthM) - SpanM(_near, airM, depthM) / 2;

    public double FarEdgeM(double airM, double depthM) => RangeM(_far, airM, depthM) + SpanM(_far, airM, depthM) / 2;

    /// <summary>The standard deviation in range of a thin layer's echo, near enough.</summary>
    public double WidthM(double airM, double depthM) =>
        (RangeM(Boresight, airM, depthM) - NearEdgeM(airM, depthM)) / 3 + airM * Elementary.Min(TiltVariance, 0.05);

    /// <summary>How far away a point seems, judged by the angle between the horns.</summary>
    [MethodImpl(Inline.Always)]
    private double DistanceM(int strip, double airM, double depthM) =>
        Elementary.Max(baselineM / 2, airM * _secants[strip] + depthM * _delays[strip] * _spreadingPerDelay);

    private double RefractedCosine(double cosine) => Elementary.Sqrt(1 - (1 - cosine * cosine) / (snowIndex * snowIndex));
}
