using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Radars.Analysers;

public enum AnalyserDriver
{
    Nanovna,
    NanovnaV2,
    Litevna,
    CopperMountain,
    Ena,
    Pna,
    Fieldfox,
    Librevna,
    Hp,
}

/// <summary>A radar's <c>[radar.analyser]</c> table.</summary>
public sealed record AnalyserSettings(AnalyserDriver Driver, LinkSettings Link)
{
    public double IfBandwidthHz { get; init; } = 1000;

    /// <summary>Null leaves the instrument's own setting.</summary>
    public double? PowerDbm { get; init; }

    public int GpibAddress { get; init; } = 16;

    public int? PowerPin { get; init; }

    public bool PowerActiveLow { get; init; }

    /// <summary>From the closing of the relay until the instrument answers.</summary>
    public TimeSpan BootTime { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Whether the instrument measures only S11 and S21.</summary>
    public bool HasOnePath => Driver is AnalyserDriver.Nanovna or AnalyserDriver.NanovnaV2 or AnalyserDriver.Litevna;

    /// <summary>Several times what a sweep should take, so that only a real fault runs into it.</summary>
    internal TimeSpan SweepAllowance(int points) => TimeSpan.FromSeconds(10 + points * (0.005 + 6 / IfBandwidthHz));
}
