using System.Security.Cryptography.X509Certificates;
using MQTTnet;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>How a node, a station or an operator reaches the broker.</summary>
public sealed record LinkOptions
{
    /// <summary>When absent, a station runs its own broker and everyone else uses <see cref="BrokerAddress.Local"/>.</summary>
    public BrokerAddress? Broker { get; init; }

    /// <summary>When absent, the node's name, or <c>station</c>.</summary>
    public string? Username { get; init; }

    public Secret? Password { get; init; }

    /// <summary>A private CA, trusted in place of the system's.</summary>
    public X509Certificate2Collection? Authority { get; init; }

    public X509Certificate2? ClientCertificate { get; init; }

    public TimeSpan KeepAlive { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>How long the broker or the station may take to answer.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The wait before the first retry. It doubles with each failure, up to <see cref="LongestRetry"/>.</summary>
    public TimeSpan FirstRetry { get; init; } = TimeSpan.FromSeconds(1);

    public TimeSpan LongestRetry { get; init; } = TimeSpan.FromSeconds(120);

    /// <summary>
    /// The clock of every deadline, retry and batch. It must keep the network's pace, so a simulated node on a real network
    /// leaves it alone.
    /// </summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Spreads the retries of a fleet. Used from the link's threads.</summary>
    public Random Chance { get; init; } = Random.Shared;

    /// <summary>Makes the client of each connection. A simulated network gives its own.</summary>
    internal Func<IMqttClient> CreateClient { get; init; } = () => new MqttClientFactory().CreateMqttClient();

    /// <summary>On any other clock the link keeps off the thread pool, so that a seed replays it.</summary>
    internal bool IsInRealTime => Time == TimeProvider.System;
}
