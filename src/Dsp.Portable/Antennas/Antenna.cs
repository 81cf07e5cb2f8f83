namespace SnowRadar.Dsp.Antennas;

/// <summary>How an antenna lights the ground. A surface's echo is σ⁰ · illumination / (spreading · cos θ).</summary>
public abstract class Antenna
{
    private protected Antenna() { }

    /// <summary>A beam's two-way solid angle in steradians, or a plane wave's cross-section in square metres.</summary>
    public abstract double Illumination(double frequencyHz);

    /// <summary>By how much the power density has fallen at a range: R² for a beam, 1 for a plane wave.</summary>
    public abstract double Spreading(double rangeM);

    /// <summary>Whether the model still holds at a range.</summary>
    public virtual bool Reaches(double frequencyHz, double rangeM) => true;

    /// <summary>Whether a mirror-like echo from a level surface can come back at this incidence.</summary>
    public abstract bool SeesNadir(double frequencyHz, double incidenceRad);

    /// <summary>
    /// The spreading at a depth over that at the surface, in snow of refractive index <paramref name="index"/>.
    /// </summary>
    internal virtual double SpreadingBelow(double surfaceM, double apparentDepthM, double index, double cosIncidence) => 1;

    internal abstract void Cast(Footprint footprint, double frequencyHz, double incidenceRad);
}
