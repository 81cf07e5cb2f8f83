using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Settings;

/// <summary>Reads the <c>[mqtt]</c> table, which nodes, stations and operators share.</summary>
public static class MqttSettings
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1),
        Hour = TimeSpan.FromHours(1);

    /// <param name="given">From the command line, in place of the file's.</param>
    public static LinkOptions ReadLink(SettingsTable table, BrokerAddress? given, TimeSpan? usualKeepAlive = null)
    {
        var usual = new LinkOptions();
        BrokerAddress? named = ReadBroker(table);
        (var authority, var certificate) = (table.AuthorityFile("ca_file"), table.CertificateFiles());
        LinkOptions link = usual with
        {
            Broker = given ?? named,
            Username = table.OptionalText("username"),
            Password = table.Secret("password"),
            Authority = authority?.Current,
            AuthorityFile = authority,
            ClientCertificate = certificate?.Current.Certificate,
            ClientCertificateFiles = certificate,
            KeepAlive = table.Duration("keep_alive", Second, 12 * Hour, usualKeepAlive ?? usual.KeepAlive),
            Timeout = table.Duration("timeout", Second, Hour, usual.Timeout),
            LongestRetry = table.Duration("longest_retry", Second, 24 * Hour, usual.LongestRetry),
        };
        return link.Broker?.UsesTls != true && (link.Authority is not null || link.ClientCertificate is not null)
            ? throw table.Error("broker", "with certificates, broker must begin with mqtts://, or nothing would be encrypted.")
            : link;
    }

    public static DeliveryOptions ReadDelivery(SettingsTable table, BrokerAddress? given)
    {
        var usual = new DeliveryOptions();
        bool isLow = table.Boolean("low_bandwidth", false);
        DeliveryOptions options = usual with
        {
            Link = ReadLink(table, given, isLow ? usual.BatchInterval : null),
            AcknowledgedBy = table.Choice<Acknowledger>("acknowledged_by", usual.AcknowledgedBy),
            LowBandwidth = isLow,
            BatchInterval = table.Duration("batch_interval", Second, 24 * Hour, usual.BatchInterval),
            SendProfiles = table.Boolean("send_profiles", !isLow),
            HomeAssistant = table.Boolean("home_assistant", false),
            StaleAfter = table.Duration("stale_after", Second, 720 * Hour, usual.StaleAfter),
            OutboxBytes = (long)(1e6 * table.Number("outbox_mb", 0.1, 100_000, "MB", usual.OutboxBytes / 1e6)),
        };
        return isLow && options.AcknowledgedBy == Acknowledger.Broker
            ? throw table.Error("low_bandwidth", "low_bandwidth needs a station to unpack its batches.")
            : options;
    }

    private static BrokerAddress? ReadBroker(SettingsTable table)
    {
        try
        {
            return table.OptionalText("broker") is { } text ? BrokerAddress.Parse(text) : null;
        }
        catch (FormatException mistake)
        {
            throw table.Error("broker", mistake.Message);
        }
    }
}
