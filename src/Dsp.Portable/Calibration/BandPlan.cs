using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>How one band goes to range. The sum of the powers in its bins is the band's weighted average (Parseval).</summary>
internal sealed class BandPlan
{
    public BandPlan(Band band, Antenna antenna, Workbench bench)
    {
        Band = band;
        Fft = bench.FftFor(band.Grid.Points);
        Weights = Tapers.Hann(band.Grid.Points);
        double energy = 0;
        foreach (float weight in Weights)
            energy += weight * weight;
        for (int i = 0; i < Weights.Length; i++)
            Weights[i] *= (float)
                Elementary.Sqrt(4 * Elementary.Pi / (Fft.Size * energy * antenna.Illumination(band.Grid.FrequencyHz(i))));
    }

    public Band Band { get; }

    public Fft Fft { get; }

    /// <summary>Taper, illumination and scale in one, so that the sum times spreading · cos θ is σ⁰.</summary>
    public float[] Weights { get; }

    /// <summary>
    /// Frequencies with less gain than this are played down, as in a gap between bands where the antenna is deaf.
    /// </summary>
    public double LeastGainPower { get; set; }

    public RangeProfile ProfileOver(float[] powers) => new(Band.Grid, powers, Fft.Size);
}
