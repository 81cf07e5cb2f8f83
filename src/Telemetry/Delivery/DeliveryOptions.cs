using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>Whose word lets a node forget a record.</summary>
public enum Acknowledger
{
    Station,
    Broker,
}

/// <summary>What a node keeps, and how it sends it.</summary>
public sealed record DeliveryOptions
{
    public LinkOptions Link { get; init; } = new();

    public Acknowledger AcknowledgedBy { get; init; } = Acknowledger.Station;

    /// <summary>Gathers records for <see cref="BatchInterval"/> and sends them compressed, for a station to unpack.</summary>
    public bool LowBandwidth { get; init; }

    public TimeSpan BatchInterval { get; init; } = TimeSpan.FromMinutes(15);

    public bool SendProfiles { get; init; } = true;

    public bool HomeAssistant { get; init; }

    /// <summary>The age at which Home Assistant stops showing a result as current.</summary>
    public TimeSpan StaleAfter { get; init; } = TimeSpan.FromHours(3);

    public long OutboxBytes { get; init; } = 256L << 20;

    internal bool ExpectsStation => AcknowledgedBy == Acknowledger.Station;
}
