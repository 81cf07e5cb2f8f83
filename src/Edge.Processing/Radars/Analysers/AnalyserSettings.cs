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

    /// <summary>A NanoVNA's or LiteVNA's drive, from 0 to 3. Null is the most on a V2 or LiteVNA, and automatic on the others.</summary>
    public int? PowerLevel { get; init; }

    /// <summary>Readings that a V2 or LiteVNA averages at each point.</summary>
    public int PointAverages { get; init; } = 1;

    /// <summary>Whole sweeps that the node averages into each one that it keeps.</summary>
    public int Averages { get; init; } = 1;

    /// <summary>Whether the instrument applies a calibration of its own, made at its front panel.</summary>
    public bool Correction { get; init; }

    public int GpibAddress { get; init; } = 16;

    public int? PowerPin { get; init; }

    public bool PowerActiveLow { get; init; }

    /// <summary>For an instrument that is a computer: only a hang opens its relay, and no exit, hold or end of a scan.</summary>
    public bool KeepPowered { get; init; }

    /// <summary>From the closing of the relay until the instrument is first spoken to.</summary>
    public TimeSpan BootTime { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>From the closing of the relay until it is given up. Null is generous for its kind and its boot time.</summary>
    public TimeSpan? BootTimeout { get; init; }

    /// <summary>Whether the instrument measures only S11 and S21.</summary>
    public bool HasOnePath => Driver is AnalyserDriver.Nanovna or AnalyserDriver.NanovnaV2 or AnalyserDriver.Litevna;

    /// <summary>Several times what a sweep should take, so that only a real fault runs into it.</summary>
    internal TimeSpan SweepAllowance(int points) => TimeSpan.FromSeconds(10 + points * (0.005 + 6 / IfBandwidthHz));
}
