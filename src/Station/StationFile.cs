using System.Net;
using SnowRadar.Formats.Files;
using SnowRadar.Formats.Settings;
using SnowRadar.Formats.Text;
using SnowRadar.Station.Alerts;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Settings;

namespace SnowRadar.Station;

/// <summary>Reads a station's settings file.</summary>
public static class StationFile
{
    /// <param name="path">Null gives the defaults.</param>
    public static StationSettings Read(string? path, BrokerAddress? broker)
    {
        SettingsTable root = path is null ? SettingsFile.Parse("", "station.toml") : SettingsFile.Read(path),
            http = root.Table("http");
        var usual = new StationSettings(root.Table("station").Path("data", DataFolder.Usual("station")));
        PemFiles<TlsIdentity>? certificate = http.CertificateFiles();
        StationSettings settings = usual with
        {
            Http = Endpoint(http, usual.Http),
            ViewerPassword = http.Secret("password"),
            CommandToken = http.Secret("token"),
            CommandLife = http.Duration("command_life", TimeSpan.FromSeconds(1), Command.LongestLife, usual.CommandLife),
            HttpCertificate = certificate?.Current.Certificate,
            HttpCertificateFiles = certificate,
            PublicUrl = ReadPublicUrl(http),
            Link = MqttSettings.ReadLink(root.Table("mqtt"), broker),
            Broker = ReadBroker(root),
            Alerts = ReadAlerts(root.Table("alerts")),
        };
        root.RejectUnknownKeys();
        return settings;
    }

    private static IPEndPoint Endpoint(SettingsTable table, IPEndPoint usual) =>
        table.OptionalText("listen") is not { } text
            ? usual
            : EndpointText.Parse(text) ?? throw table.Error("listen", $"listen must be {EndpointText.Rule}.");

    private static Uri? ReadPublicUrl(SettingsTable table) =>
        table.OptionalText("public_url") is not { } text ? null
        : Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url is { Scheme: "http" or "https", UserInfo: "", Query: "" }
            ? url
        : throw table.Error("public_url", "public_url must be an address such as \"https://snow.example.org/radar/\".");

    private static BrokerSettings ReadBroker(SettingsTable root)
    {
        SettingsTable table = root.Table("broker");
        Dictionary<string, Secret> passwords = [];
        if (table.Secret("station_password") is { } own)
            passwords[NodeName.Station] = own;
        foreach (SettingsTable node in root.Tables("node"))
        {
            string name = node.Text("name");
            if (!NodeName.IsValid(name))
                throw node.Error("name", $"name must be {NodeName.Rule}.");
            if (
                !passwords.TryAdd(
                    name,
                    node.Secret("password") ?? throw node.Error("a node needs password_file or password_env.")
                )
            )
                throw node.Error("name", "another node has the same name.");
        }
        (var certificate, var authority) = (table.CertificateFiles(), table.AuthorityFile("client_ca_file"));
        var broker = new BrokerSettings
        {
            Listen = Endpoint(table, new BrokerSettings().Listen),
            Passwords = passwords,
            Certificate = certificate?.Current.Certificate,
            CertificateFiles = certificate,
            ClientAuthority = authority?.Current,
            ClientAuthorityFile = authority,
        };
        return broker is { ClientAuthority: not null, Certificate: null }
            ? throw table.Error("client_ca_file", "client_ca_file needs certificate_file, for TLS.")
            : broker;
    }

    private static AlertSettings ReadAlerts(SettingsTable table)
    {
        var usual = new AlertSettings();
        Secret? webhook = table.OptionalText("webhook_url") is { } url ? new Secret(url) : table.Secret("webhook");
        if (
            webhook is not null
            && !(Uri.TryCreate(webhook.Reveal(), UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https")
        )
            throw table.Error("the webhook must be an address that begins with http:// or https://.");
        return usual with
        {
            SilentAfter = table.Duration("silent_after", TimeSpan.FromSeconds(1), TimeSpan.FromDays(30), usual.SilentAfter),
            OverdueAfter = table.Duration("overdue_after", TimeSpan.FromSeconds(1), TimeSpan.FromDays(30), usual.OverdueAfter),
            ErrorsLast = table.Duration("errors_last", TimeSpan.Zero, TimeSpan.FromDays(30), usual.ErrorsLast),
            CertificateNotice = table.Duration(
                "certificate_notice",
                TimeSpan.Zero,
                TimeSpan.FromDays(366),
                usual.CertificateNotice
            ),
            BatteryLowV = table.OptionalNumber("battery_low_v", 1, 60, "V"),
            DiskLowMb = table.Number("disk_low_mb", 0, 1e7, "MB", usual.DiskLowMb),
            DriftDb = table.Number("drift_db", 0, 10, "dB", usual.DriftDb),
            IgnoredFlags = [.. usual.IgnoredFlags, .. table.Choices("ignored_flags", [.. Flag.Explanations.Keys])],
            Webhook = webhook,
        };
    }
}
