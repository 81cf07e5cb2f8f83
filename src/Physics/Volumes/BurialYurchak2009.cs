namespace SnowRadar.Physics.Volumes;

/// <summary>Whether a radar's pulse fits inside a snow pack, and what bounds the volume that scatters.</summary>
/// <remarks>
/// Yurchak (2009), section 2, derived again from the chapter's prose. It assumes a narrow beam and a level pack.
/// </remarks>
/// <param name="heightM">Of the antenna above the snow.</param>
/// <param name="beamwidthDeg">Full width at half power.</param>
/// <param name="incidenceDeg">0 is nadir.</param>
/// <param name="pulseNs">The pulse's duration after compression; for a stepped-frequency radar, 1/bandwidth.</param>
public sealed class BurialYurchak2009(double heightM, double beamwidthDeg, double incidenceDeg, double pulseNs)
{
    private const double EarthRadiusM = 6_371_000;

    private readonly double _heightM = Require.Positive(heightM);
    private readonly double _beamRad = double.DegreesToRadians(Require.Between(beamwidthDeg, 1e-6, 180));
    private readonly double _incidenceRad = double.DegreesToRadians(Require.Incidence(incidenceDeg));
    private readonly double _pulseNs = Require.Positive(pulseNs);

    /// <summary>Warns when the beam is wider than 20°, or reaches the horizon.</summary>
    public IReadOnlyList<Caveat> Validity { get; } =
        Caveat.When(
            beamwidthDeg > 20 || incidenceDeg + beamwidthDeg / 2 >= 90,
            "wide_beam",
            $"The burial depth assumes a beam narrower than 20° that stays below the horizon."
        );

    /// <summary>Sets the pulse against one pack.</summary>
    /// <param name="depthM">Of the snow.</param>
    /// <param name="extinctionPerM">κ; 0 for loss-free snow.</param>
    /// <param name="snowPermittivity">Slows the wave, which shortens the pulse and flattens its front.</param>
    public Burial In(double depthM, double extinctionPerM, double snowPermittivity)
    {
        Require.Depth(depthM);
        double index = Math.Sqrt(Require.Between(snowPermittivity, 1, 100));
        double penetrationPathM = 1 / Math.Abs(Require.NotNegative(extinctionPerM)),
            cosine = Math.Cos(_incidenceRad);
        double roundEarth = 1 + _heightM / EarthRadiusM;

        bool nearNadir = _incidenceRad <= _beamRad / 2;
        double flatM = nearNadir
            ? _heightM * Math.Pow(_incidenceRad + _beamRad / 2, 2) / 2
            : _heightM * _beamRad * Math.Tan(_incidenceRad);
        double mostM = flatM * roundEarth,
            leastM = nearNadir ? mostM / index : mostM;
        double radialM = Wave.SpeedMPerNs * _pulseNs / (2 * index),
            roomM = Math.Min(depthM / cosine, penetrationPathM);
        double nadirM = _heightM * _beamRad * _beamRad / 8 * roundEarth;

        BurialExtent extent =
            radialM > roomM || leastM > depthM ? BurialExtent.Incomplete
            : mostM > depthM ? BurialExtent.Marginal
            : BurialExtent.Complete;
        SoundingMode mode = roomM * cosine < nadirM ? SoundingMode.DepthLimited : SoundingMode.BeamwidthLimited;
        return new Burial(flatM, mostM, leastM, nadirM, radialM, roomM, extent, mode);
    }
}

/// <summary>A pulse set against a snow pack.</summary>
/// <param name="FlatEarthDepthM">The depth needed to bury the beam's width, were the Earth flat.</param>
/// <param name="DepthM">The same over a round Earth.</param>
/// <param name="FlattenedDepthM">The least that it can be, once the slower wave in snow has flattened the front.</param>
/// <param name="NadirDepthM">What <paramref name="DepthM"/> would be at nadir.</param>
/// <param name="RadialLengthM">The pulse's length in the snow, halved for the way there and back.</param>
/// <param name="RadialRoomM">The slant depth or the penetration path, whichever is shorter.</param>
/// <param name="Extent">Whether both the width and the length fit.</param>
/// <param name="Mode">What bounds the scattering volume.</param>
public sealed record Burial(
    double FlatEarthDepthM,
    double DepthM,
    double FlattenedDepthM,
    double NadirDepthM,
    double RadialLengthM,
    double RadialRoomM,
    BurialExtent Extent,
    SoundingMode Mode
);

/// <summary>How much of a pulse fits in the snow.</summary>
public enum BurialExtent
{
    /// <summary>Its width or its length does not fit.</summary>
    Incomplete,

    /// <summary>It fits only if the snow flattens the front enough.</summary>
    Marginal,

    /// <summary>All of it fits.</summary>
    Complete,
}

/// <summary>What bounds the volume that scatters.</summary>
public enum SoundingMode
{
    /// <summary>The front's centre leaves the snow, or dies out, before its rim has entered.</summary>
    DepthLimited,

    /// <summary>The whole width of the beam is in the snow.</summary>
    BeamwidthLimited,
}
