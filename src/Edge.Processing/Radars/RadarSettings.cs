using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars.Analysers;

namespace SnowRadar.Edge.Radars;

/// <summary>GPIO lines to RF switches. Each is high for H, or for the loop.</summary>
public sealed record SwitchSettings(int? TransmitPin = null, int? ReceivePin = null, int? LoopPin = null)
{
    public TimeSpan Settle { get; init; } = TimeSpan.FromMilliseconds(20);
}

/// <summary>Where a calibration target stands, as seen from the antenna.</summary>
/// <param name="Pointing">Null leaves the mount as it is.</param>
public sealed record TargetPlace(double RangeM, Pointing? Pointing);

/// <summary>One <c>[[radar]]</c> of a node.</summary>
/// <param name="Grid">At the antenna. Nothing is transmitted outside it.</param>
/// <param name="Parameters">For each polarisation, what the analyser measures once the switches are set for it.</param>
public sealed record RadarSettings(
    string Name,
    FrequencyGrid Grid,
    AnalyserSettings Analyser,
    IReadOnlyDictionary<Polarisation, SParameter> Parameters,
    ProcessingSettings Processing
)
{
    public FrequencyConverter Converter { get; init; } = new();

    public SwitchSettings Switches { get; init; } = new();

    /// <summary>What <c>calibrate</c> measures.</summary>
    public TargetSettings? Target { get; init; }

    /// <summary>Where that target stands. Null leaves the mount as it is.</summary>
    public Pointing? TargetPointing { get; init; }

    /// <summary>Where the target is measured again, to expose the ground's bounce and the support.</summary>
    public TargetPlace? SecondPlace { get; init; }

    public ChainSettings Chain { get; init; } = new();

    public Channels Channels => Parameters.Keys.Together();
}
