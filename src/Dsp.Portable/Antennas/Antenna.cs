namespace SnowRadar.Dsp.Antennas;

/// <summary>How an antenna lights the ground. A surface's echo is σ⁰ · illumination / (spreading · cos θ).</summary>
public abstract class Antenna
{
    private protected Antenna() { }

    /// <summary>Whether the wave spreads from a point, so that what lies deeper counts less.</summary>
    internal virtual bool IsSpherical => false;

    /// <summary>Whether every polarisation lights the ground alike.</summary>
    internal virtual bool IsRound => true;

    /// <summary>A beam's two-way solid angle in steradians, or a plane wave's cross-section in square metres.</summary>
    public abstract double Illumination(double frequencyHz);

    /// <summary>By how much the power density has fallen at a range: R² for a beam, 1 for a plane wave.</summary>
    public abstract double Spreading(double rangeM);

    /// <summary>Whether the model still holds at a range.</summary>
    public virtual bool Reaches(double frequencyHz, double rangeM) => true;

    /// <summary>Whether a mirror-like echo from a level surface can come back at this incidence.</summary>
    public abstract bool SeesNadir(double frequencyHz, double incidenceRad);

    /// <summary>The two-way gain of two horns side by side for a point that lies between their boresights.</summary>
    internal virtual double GainBetweenHorns(double frequencyHz, int polarisation, double offAxisRad) => 1;

    /// <summary>Fills the strips of a footprint that has been aimed.</summary>
    internal abstract void Cast(Footprint footprint);
}
