using System;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>One pass over frequency in all of a radar's polarisations, as the analyser measured it.</summary>
public sealed class Sweep
{
    /// <summary>The number of polarisations in a scattering matrix.</summary>
    public const int Polarisations = 4;

    private const double MostPower = 1e20;

    internal const int Vv = (int)Polarisation.Vv,
        Vh = (int)Polarisation.Vh,
        Hv = (int)Polarisation.Hv,
        Hh = (int)Polarisation.Hh;

    private readonly Trace[] _traces;

    /// <summary>Allocates a sweep of zeros.</summary>
    public Sweep(FrequencyGrid grid, Channels channels)
    {
        if (channels == Channels.None)
            throw new ArgumentException("A sweep needs at least one polarisation.");
        Grid = grid;
        Channels = channels;
        _traces = TracesFor(channels, grid.Points);
    }

    /// <summary>
    /// Wraps the caller's traces: one for each <see cref="Polarisation"/>, and null for those that were not measured.
    /// </summary>
    public Sweep(FrequencyGrid grid, Trace?[] traces)
    {
        if (traces.Length != Polarisations)
            throw new ArgumentException("A sweep needs a place for each of the four polarisations.");
        Grid = grid;
        _traces = traces!;
        for (int p = 0; p < Polarisations; p++)
        {
            if (traces[p] is not { } trace)
                continue;
            if (trace.Length != grid.Points)
                throw new ArgumentException("A trace needs one sample for each frequency.");
            Channels |= (Channels)(1 << p);
        }

        if (Channels == Channels.None)
            throw new ArgumentException("A sweep needs at least one polarisation.");
    }

    /// <summary>The frequencies of every trace.</summary>
    public FrequencyGrid Grid { get; }

    /// <summary>The polarisations held.</summary>
    public Channels Channels { get; }

    /// <summary>The samples of one polarisation, to read or to fill.</summary>
    public Trace this[Polarisation polarisation] =>
        _traces[(int)polarisation] ?? throw new ArgumentException("The sweep does not hold that polarisation.");

    /// <summary>Whether the sweep holds a polarisation.</summary>
    public bool Has(Polarisation polarisation) => Holds(Channels, (int)polarisation);

    internal Trace this[int polarisation] => this[(Polarisation)polarisation];

    /// <summary>Whether a trace's power is a number, and small enough not to overflow once calibrated.</summary>
    internal static bool IsSane(double power) => power < MostPower;

    internal static bool Holds(Channels channels, int polarisation) => ((int)channels & (1 << polarisation)) != 0;

    /// <summary>A trace for each of the channels, and null for the other polarisations.</summary>
    internal static Trace[] TracesFor(Channels channels, int length)
    {
        var traces = new Trace[Polarisations];
        for (int p = 0; p < Polarisations; p++)
        {
            if (Holds(channels, p))
                traces[p] = new Trace(length);
        }

        return traces;
    }
}
