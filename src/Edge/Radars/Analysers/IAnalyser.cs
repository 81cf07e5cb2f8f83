using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>A trace to be filled with one parameter.</summary>
internal readonly record struct Measurement(SParameter Parameter, Trace Trace);

/// <summary>One family's wire protocol. A fault throws <see cref="DeviceException"/>; recovering is the caller's job.</summary>
internal interface IAnalyser
{
    /// <summary>What the instrument said it was, when last prepared.</summary>
    string Identity { get; }

    double? TemperatureC => null;

    /// <summary>Null if nothing at its front panel can change what it gives.</summary>
    PanelKeeper? Panel => null;

    /// <summary>Brings the instrument from any state, with any bytes still on the wire, to the configured sweep.</summary>
    Task PrepareAsync(Wire wire, CancellationToken cancellation);

    /// <summary>Fills every point of each trace with data measured after this call began.</summary>
    Task MeasureAsync(Wire wire, IReadOnlyList<Measurement> wanted, CancellationToken cancellation);

    /// <summary>What to send in order to give the instrument back to a person, if anything.</summary>
    string? Farewell => null;
}
