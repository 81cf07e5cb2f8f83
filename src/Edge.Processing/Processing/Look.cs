using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>The raw sweeps of one radar at one incidence angle, with all that is needed to process them again.</summary>
public sealed record Look
{
    public required double IncidenceDeg { get; init; }

    public required IReadOnlyList<Sweep> Spots { get; init; }

    /// <summary>A sweep of the empty sky. Without one, the mean of the spots is subtracted.</summary>
    public Sweep? Sky { get; init; }

    /// <summary>The loop or fixed reflector as it was at this look, for drift correction.</summary>
    public Sweep? Reference { get; init; }

    /// <summary>A gate set by hand for this look alone.</summary>
    public double? GateStartM { get; init; }
    public double? GateStopM { get; init; }

    public LookStamp Stamp { get; init; } = new();

    /// <summary>The <see cref="View"/> with which a node took the look, if one did.</summary>
    internal string? ViewAsTaken { get; init; }

    /// <summary>Names the angles and the gate.</summary>
    internal string View =>
        Fingerprint.Of(FormattableString.Invariant($"{IncidenceDeg} {Stamp.MeasuredIncidenceDeg} {GateStartM} {GateStopM}"));

    internal Look AsTaken() => this with { ViewAsTaken = View };
}

/// <summary>Where and when a look was taken. It passes into the look's results.</summary>
public sealed record LookStamp
{
    public string? Node { get; init; }
    public string? Scan { get; init; }

    /// <summary>The look's place in its scan or campaign, from 0.</summary>
    public int Index { get; init; }

    public string? Radar { get; init; }
    public DateTimeOffset? Time { get; init; }
    public string? BootId { get; init; }
    public double? UptimeS { get; init; }
    public double? MeasuredIncidenceDeg { get; init; }
    public double? LatitudeDeg { get; init; }
    public double? LongitudeDeg { get; init; }

    /// <summary>What was already doubtful when the sweeps were taken.</summary>
    public IReadOnlyList<string> Flags
    {
        get;
        init => field = value ?? [];
    } = [];
}
