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

    /// <summary>Where <see cref="Authority"/> came from, for its renewals.</summary>
    public PemFiles<X509Certificate2Collection>? AuthorityFile { get; init; }

    /// <summary>Where <see cref="ClientCertificate"/> came from, for its chain and its renewals.</summary>
    public PemFiles<TlsIdentity>? ClientCertificateFiles { get; init; }

    /// <summary>A broker that shows exactly this certificate is trusted, whatever its name and issuer.</summary>
    public X509Certificate2? BrokerCertificate { get; init; }

    /// <summary>When the client certificate or the private CA expires, whichever is first.</summary>
    public DateTimeOffset? CertificateExpiry =>
        new[] { ClientIdentity?.Expiry, Trust.ExpiryOf(AuthorityFile?.Current ?? Authority) }.Min();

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

    internal TlsIdentity? ClientIdentity => TlsIdentity.Of(ClientCertificateFiles, ClientCertificate);

    /// <summary>On any other clock the link keeps off the thread pool, so that a seed replays it.</summary>
    internal bool IsInRealTime => Time == TimeProvider.System;
}
