using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>One band of one look.</summary>
public sealed class BandResult
{
    private readonly ChannelResult[] _channels = [new(), new(), new(), new()];

    internal BandResult() { }

    /// <summary>The gate's near end.</summary>
    public double GateStartM { get; internal set; }

    /// <summary>The gate's far end.</summary>
    public double GateStopM { get; internal set; }

    /// <summary>Independent samples of the speckle, estimated from the data.</summary>
    public double Looks { get; internal set; }

    /// <summary>The band's average, with the noise taken out. Elements that need a missing channel are 0.</summary>
    public MuellerMatrix Mueller { get; } = new();

    /// <summary>Whether the echo decays with depth clearly enough to give <see cref="ExtinctionPerM"/>.</summary>
    public bool HasExtinction { get; internal set; }

    /// <summary>The one-way power extinction coefficient κ.</summary>
    public double ExtinctionPerM { get; internal set; }

    /// <summary>Every reason to doubt this result.</summary>
    public Doubts Doubts { get; internal set; }

    /// <summary>Where in the gate the ground's echo begins.</summary>
    internal double GroundStartM { get; set; }

    /// <summary>For each channel, what takes its gated power to σ⁰.</summary>
    internal double[] Sigma0PerPower { get; } = new double[Sweep.Polarisations];

    /// <summary>The gain that reciprocity gave to vh; 0 if it was not used.</summary>
    internal ComplexNumber CrossBalance { get; set; }

    /// <summary>The result in one polarisation.</summary>
    public ChannelResult this[Polarisation polarisation] => _channels[(int)polarisation];

    internal ChannelResult this[int polarisation] => _channels[polarisation];

    internal void Doubt(Doubts doubt, bool applies)
    {
        if (applies)
            Doubts |= doubt;
    }
}
