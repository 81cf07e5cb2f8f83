using System;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>One pass over frequency in all of a radar's polarisations, as the analyser measured it.</summary>
public sealed class Sweep
{
    /// <summary>The number of polarisations in a scattering matrix.</summary>
    public const int Polarisations = 4;

    private readonly Trace?[] _traces = new Trace?[Polarisations];

    /// <summary>Allocates a sweep of zeros.</summary>
    public Sweep(FrequencyGrid grid, Channels channels)
    {
        if (channels == Channels.None) throw new ArgumentException("A sweep needs at least one polarisation.");
        Grid = grid;
        Channels = channels;
        for (int p = 0; p < Polarisations; p++)
        {
            if (Has((Polarisation)p)) _traces[p] = new Trace(grid.Points);
        }
    }

    /// <summary>The frequencies of every trace.</summary>
    public FrequencyGrid Grid { get; }

    /// <summary>The polarisations held.</summary>
    public Channels Channels { get; }

    /// <summary>The samples of one polarisation, to read or to fill.</summary>
    public Trace this[Polarisation polarisation] =>
        _traces[(int)polarisation] ?? throw new ArgumentException("The sweep does not hold that polarisation.");

    /// <summary>Whether the sweep holds a polarisation.</summary>
    public bool Has(Polarisation polarisation) => ((int)Channels & (1 << (int)polarisation)) != 0;
}
