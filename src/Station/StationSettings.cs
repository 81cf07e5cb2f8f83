using System.Net;
using System.Security.Cryptography.X509Certificates;
using SnowRadar.Station.Alerts;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station;

/// <summary>How a station runs. By default it is reachable from this computer alone.</summary>
public sealed record StationSettings(string DataFolder)
{
    public IPEndPoint Http { get; init; } = new(IPAddress.Loopback, 8080);

    /// <summary>For the dashboard and the API, and for the broker's read-only login <c>viewer</c>.</summary>
    public Secret? ViewerPassword { get; init; }

    /// <summary>For commands over HTTP. With none, one is made and kept in the data folder.</summary>
    public Secret? CommandToken { get; init; }

    public TimeSpan CommandLife { get; init; } = TimeSpan.FromHours(1);

    /// <summary>With one, the dashboard is served over HTTPS.</summary>
    public X509Certificate2? HttpCertificate { get; init; }

    /// <summary>Where <see cref="HttpCertificate"/> came from, for its chain and its renewals.</summary>
    public PemFiles<TlsIdentity>? HttpCertificateFiles { get; init; }

    /// <summary>Where browsers find the dashboard, if that is through a proxy.</summary>
    public Uri? PublicUrl { get; init; }

    /// <summary>If it names a broker, that is used in place of the station's own.</summary>
    public LinkOptions Link { get; init; } = new();

    public BrokerSettings Broker { get; init; } = new();

    public AlertSettings Alerts { get; init; } = new();

    internal TlsIdentity? HttpIdentity => TlsIdentity.Of(HttpCertificateFiles, HttpCertificate);

    internal IEnumerable<(string Name, DateTimeOffset? Expiry)> CertificateExpiries() =>
        [
            ("The dashboard's certificate", HttpIdentity?.Expiry),
            ("The broker's certificate", Link.Broker is null ? Broker.Identity?.Expiry : null),
            ("The nodes' CA", Link.Broker is null ? Trust.ExpiryOf(Broker.CurrentClientAuthority) : null),
            ("The station's client certificate or its CA", Link.CertificateExpiry),
        ];
}

/// <summary>The station's own broker.</summary>
public sealed record BrokerSettings
{
    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 1883);

    /// <summary>By login: the names of the nodes, and <c>station</c> for those who send commands.</summary>
    public IReadOnlyDictionary<string, Secret> Passwords { get; init; } = new Dictionary<string, Secret>();

    /// <summary>With one, the broker speaks TLS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>A client certificate from this CA logs in as its common name, with no password.</summary>
    public X509Certificate2Collection? ClientAuthority { get; init; }

    /// <summary>Where <see cref="Certificate"/> came from, for its chain and its renewals.</summary>
    public PemFiles<TlsIdentity>? CertificateFiles { get; init; }

    /// <summary>Where <see cref="ClientAuthority"/> came from, for its renewals.</summary>
    public PemFiles<X509Certificate2Collection>? ClientAuthorityFile { get; init; }

    internal TlsIdentity? Identity => TlsIdentity.Of(CertificateFiles, Certificate);

    internal X509Certificate2Collection? CurrentClientAuthority => ClientAuthorityFile?.Current ?? ClientAuthority;

    internal bool HasLogins => Passwords.Count > 0 || ClientAuthority is not null;
}
