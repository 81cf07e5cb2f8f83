using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes.Optics;

/// <summary>How far off an antenna's axis something lies, squared: in and across the plane of incidence.</summary>
internal readonly record struct OffAxis(double UpSquared, double SideSquared);

/// <summary>The way out to a point and back.</summary>
/// <param name="RangeM">Half the length in air that takes as long.</param>
/// <param name="Spreading">What the amplitude is multiplied by: 1/R² in air.</param>
/// <param name="IncidenceDeg">In the air, from the ground's normal.</param>
/// <param name="SnowM">As in <see cref="Ray"/>, the mean of the two ways.</param>
/// <param name="WaterM">Likewise.</param>
internal readonly record struct Sight(
    double RangeM,
    double Spreading,
    double IncidenceDeg,
    double SnowM,
    double WaterM,
    OffAxis Out,
    OffAxis Back
);

/// <summary>The antenna's axis, by its angle from the ground's normal. It leans towards x, and y is to its side.</summary>
internal readonly record struct Boresight(double Sine, double Cosine)
{
    public static Boresight At(double degrees) => new(double.SinPi(degrees / 180), double.CosPi(degrees / 180));
}

/// <summary>The natural logarithm of a sight's gain in amplitude, out and back, with 0 on the axis.</summary>
internal delegate double LogGain(in Sight sight);

/// <summary>Turns two numbers from 0 to 1 into a place, on a plane that lies <paramref name="dropM"/> below the antenna.</summary>
/// <returns>With the area that a lone scatterer, so drawn, stands for.</returns>
internal delegate (double XM, double YM, double AreaM2) Placing(double along, double across, double dropM);

/// <summary>Where a beam's scatterers lie, whatever snow may come to cover them.</summary>
/// <param name="Count">How many on one plane give several to each range cell.</param>
internal sealed record Spread(int Count, Placing Place);

/// <summary>What sends and receives.</summary>
internal abstract class Aperture
{
    /// <summary>The deepest snow that a <see cref="Spread"/> is made for: its share of the height, and its permittivity.</summary>
    protected const double CoverShare = 0.5,
        CoverPermittivity = 1.7;

    /// <summary>How far off a spot's middle the antenna may point.</summary>
    protected const double PlayRad = 0.01;

    public abstract Sight See(Medium medium, Boresight boresight, double xM, double yM, double heightM);

    /// <summary>The mirror echo of a plane, for a reflection of 1.</summary>
    public abstract (Sight Sight, Func<double, double> AmplitudeAtHz) SeeMirror(
        Medium medium,
        Boresight boresight,
        double heightM
    );

    /// <summary>A point in the air, straight ahead.</summary>
    public abstract Sight SeeAhead(double rangeM);

    /// <summary>A point in the air, along the axis, above it and to its side. A column lights it evenly.</summary>
    public virtual Sight SeeInAir(double aheadM, double upM, double asideM) => SeeAhead(aheadM);

    public abstract LogGain GainAt(Polarisation polarisation, double frequencyHz);

    /// <param name="incidenceDeg">From the ground's normal, and not negative.</param>
    /// <param name="heightM">Along that normal.</param>
    public abstract Spread SpreadOver(double incidenceDeg, double heightM, FrequencyGrid band);

    /// <summary>The reflectivity of a mirror at nadir that is as bright as a surface whose σ⁰ is 1.</summary>
    public abstract double MirrorLikeUnitSigma0(double frequencyHz);

    /// <summary>Straight lines between rows of GHz and value, and level beyond them.</summary>
    protected static double ValueAt(IReadOnlyList<double[]> rows, double frequencyHz)
    {
        (int below, int above, double share) = Bracket([.. rows.Select(row => row[0])], frequencyHz / 1e9);
        return double.Lerp(rows[below][1], rows[above][1], share);
    }

    protected static (int Below, int Above, double Share) Bracket(double[] rising, double value)
    {
        int found = Array.BinarySearch(rising, value),
            above = Math.Min(found < 0 ? ~found : found, rising.Length - 1),
            below = Math.Max(0, above - 1);
        return (below, above, above == below ? 0 : Math.Min(1, (value - rising[below]) / (rising[above] - rising[below])));
    }
}
