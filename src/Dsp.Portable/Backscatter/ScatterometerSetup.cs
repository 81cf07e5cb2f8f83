using System;
using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Everything about a radar and its site that stays the same from look to look. It sizes all memory.</summary>
/// <param name="grid">The frequencies of every sweep.</param>
/// <param name="channels">The polarisations to process, of which one must be vv or hh.</param>
/// <param name="bands">The spans of that grid that each give a result.</param>
/// <param name="antenna">How the ground is lit.</param>
/// <param name="heightM">The antenna's height above snow-free ground.</param>
/// <param name="mostSpots">The most sweeps that a look may have.</param>
public sealed class ScatterometerSetup(
    FrequencyGrid grid,
    Channels channels,
    Band[] bands,
    Antenna antenna,
    double heightM,
    int mostSpots
)
{
    /// <summary>The permittivity of dry snow of about 270 kg/m³.</summary>
    public const double UsualSnowPermittivity = 1.5;

    /// <summary>The frequencies of every sweep.</summary>
    public FrequencyGrid Grid { get; } = grid.RequireProcessable();

    /// <summary>The polarisations to process.</summary>
    public Channels Channels { get; } =
        (channels & (Channels.Vv | Channels.Hh)) != 0 ? channels : throw new ArgumentException("Calibration needs vv or hh.");

    /// <summary>The spans that each give a result.</summary>
    public Band[] Bands { get; } = bands.Length > 0 ? bands : throw new ArgumentException("At least one band is needed.");

    /// <summary>How the ground is lit.</summary>
    public Antenna Antenna { get; } = antenna;

    /// <summary>The antenna's height above snow-free ground.</summary>
    public double HeightM { get; } =
        Elementary.IsPositive(heightM) ? heightM : throw new ArgumentException("The height must be positive.");

    /// <summary>The most sweeps that a look may have.</summary>
    public int MostSpots { get; } = mostSpots > 0 ? mostSpots : throw new ArgumentException("A look needs at least one spot.");

    /// <summary>The real part, for refraction. 1 ignores it.</summary>
    public double SnowPermittivity { get; init; } = UsualSnowPermittivity;

    /// <summary>The ground's slope along the look, up to 45°; positive when it rises away from the antenna.</summary>
    public double SlopeDeg { get; init; }

    /// <summary>The standard error of <see cref="HeightM"/>. It goes into the interval of the depth.</summary>
    public double HeightErrorM { get; init; } = 0.005;

    /// <summary>Between the transmitting and the receiving horn, side by side with parallel boresights.</summary>
    public double BaselineM { get; init; }

    /// <summary>Whether the range to the surface is measured from the echo. If not, the height is trusted.</summary>
    public bool TrackSurface { get; init; } = true;

    /// <summary>How far above the ground the surface is searched for.</summary>
    public double MostSnowDepthM { get; init; } = heightM / 2;

    /// <summary>The gate's length beyond the surface. 0 runs it to the far edge of the ground's footprint.</summary>
    public double GateDepthM { get; init; }

    /// <summary>Whether V and H have antennas of their own, so that the target's cross-polar echo is not crosstalk.</summary>
    public bool SeparateAntennas { get; init; }

    /// <summary>
    /// The range of a fixed reflector that serves as drift reference. 0 takes the strongest echo, as suits a loop.
    /// </summary>
    public double ReflectorRangeM { get; init; }

    /// <summary>A change of gain beyond this is still corrected, but flagged.</summary>
    public double DriftLimitDb { get; init; } = 3;

    /// <summary>The channel in which the surface is tracked and the looks are counted: vv if there is one, else hh.</summary>
    public Polarisation PrimaryPolarisation => (Polarisation)Primary;

    internal int Primary => Sweep.Holds(Channels, Sweep.Vv) ? Sweep.Vv : Sweep.Hh;

    internal double SnowIndex => Elementary.Sqrt(SnowPermittivity);

    /// <summary>Takes a vertical length to one at right angles to the ground.</summary>
    internal double CosSlope => Elementary.Cos(SlopeDeg * Elementary.RadiansPerDegree);

    internal void Validate()
    {
        if (
            !Elementary.IsFinite(
                SnowPermittivity
                    + MostSnowDepthM
                    + GateDepthM
                    + ReflectorRangeM
                    + DriftLimitDb
                    + SlopeDeg
                    + BaselineM
                    + HeightErrorM
            )
        )
            throw new ArgumentException("Settings must be finite.");
        if (SnowPermittivity < 1)
            throw new ArgumentException("The snow's permittivity must be at least 1.");
        if (MostSnowDepthM < 0 || MostSnowDepthM >= HeightM)
            throw new ArgumentException("The snow must stay below the antenna.");
        if (GateDepthM < 0 || ReflectorRangeM < 0)
            throw new ArgumentException("Ranges must not be negative.");
        if (Elementary.Abs(SlopeDeg) > 45)
            throw new ArgumentException("The slope must be from -45 to 45 degrees.");
        if (BaselineM < 0 || (BaselineM > 0 && !Antenna.IsSpherical))
            throw new ArgumentException("The baseline must not be negative, and a plane wave has none.");
        foreach (Band band in Bands)
        {
            if (
                band.Grid.StepHz != Grid.StepHz
                || band.Grid.StartHz != Grid.FrequencyHz(band.FirstPoint)
                || band.FirstPoint + band.Grid.Points > Grid.Points
            )
                throw new ArgumentException("Each band must be made from the sweeps' grid.");
        }
    }
}
