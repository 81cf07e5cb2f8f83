using System.Net;
using SnowRadar.Formats.Settings;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Settings;

namespace SnowRadar.Cli.Stations;

/// <summary>How <c>send</c> reaches the broker: by an <c>[mqtt]</c> table, or by the settings of the station whose broker it is.</summary>
internal static class OperatorLink
{
    public static LinkOptions Read(string? path, BrokerAddress? given)
    {
        SettingsTable root = path is null ? SettingsFile.Parse("", "send.toml") : SettingsFile.Read(path),
            mqtt = root.Table("mqtt"),
            own = root.Table("broker");

        // Its name need not fit the address here, and its CA may be on no file here, so it is trusted as it stands.
        var certificate = own.Authority("certificate_file")?[0];
        LinkOptions link = MqttSettings.ReadLink(
            mqtt,
            given ?? (mqtt.Has("broker") ? null : AddressOf(own, certificate is not null))
        );
        mqtt.RejectUnknownKeys();
        link = link with { Password = link.Password ?? own.Secret("station_password"), BrokerCertificate = certificate };
        return
            link is { Password: null, ClientCertificate: null }
            && !mqtt.Has("broker")
            && (
                own.Has("client_ca_file")
                || root.Tables("node").Any(node => node.Has("password_file") || node.Has("password_env"))
            )
            ? throw own.Error("this station's broker needs a login to command. Set station_password_file under [broker].")
            : link;
    }

    private static BrokerAddress? AddressOf(SettingsTable broker, bool usesTls)
    {
        if (broker.OptionalText("listen") is not { } text)
            return usesTls ? BrokerAddress.Local with { UsesTls = true } : null;
        IPEndPoint listen = EndpointText.Parse(text) ?? throw broker.Error("listen", $"listen must be {EndpointText.Rule}.");
        IPAddress address =
            listen.Address.Equals(IPAddress.Any) ? IPAddress.Loopback
            : listen.Address.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback
            : listen.Address;
        return new BrokerAddress(address.ToString(), listen.Port, usesTls);
    }
}
