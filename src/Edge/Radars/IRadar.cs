using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Radars;

public enum SignalPath
{
    Antenna,
    Loop,
}

/// <summary>An analyser with its switches, frequency converter and power relay.</summary>
public interface IRadar : IDevice
{
    /// <summary>The frequencies at the antenna, after any converter.</summary>
    FrequencyGrid Grid { get; }

    Channels Channels { get; }

    /// <summary>Whether <see cref="SignalPath.Loop"/> can be swept.</summary>
    bool HasLoop { get; }

    /// <summary>The analyser's own temperature at the last sweep, if it reports one.</summary>
    double? TemperatureC { get; }

    /// <summary>
    /// Measures every polarisation, wholly after this call began. Powers up, and recovers from faults, as needed.
    /// </summary>
    Task<Sweep> SweepAsync(SignalPath path, CancellationToken cancellation);

    /// <summary>Lets go of the analyser until the next sweep, and cuts its power if it has a relay and is not kept powered.</summary>
    Task SwitchOffAsync(CancellationToken cancellation);
}
