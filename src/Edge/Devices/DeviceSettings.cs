using System.Globalization;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Devices;

public readonly record struct I2cAddress(int Bus, int Address)
{
    public override string ToString() => FormattableString.Invariant($"address 0x{Address:X2} on I2C bus {Bus}");
}

/// <summary>Reads where devices are plugged in, and refuses a pin or a port that two of them claim.</summary>
internal sealed class DeviceSettings
{
    private readonly Dictionary<object, string> _claims = [];

    public int Pin(SettingsTable table, string key) => Claim(table, key, table.WholeNumber(key, 0, 511));

    public int? OptionalPin(SettingsTable table, string key) =>
        table.OptionalWholeNumber(key, 0, 511) is { } pin ? Claim(table, key, pin) : null;

    public I2cAddress I2c(SettingsTable table, int usualAddress) =>
        Claim(
            table,
            "address",
            new I2cAddress(
                table.WholeNumber("bus", 0, 255, fallback: 1),
                table.WholeNumber("address", 3, 0x77, fallback: usualAddress)
            )
        );

    /// <summary>Either <c>serial</c> with an optional <c>baud</c>, or <c>tcp</c> as HOST or HOST:PORT.</summary>
    public LinkSettings Link(SettingsTable table, int usualBaud, int usualPort)
    {
        (string? serial, string? tcp) = (table.OptionalText("serial"), table.OptionalText("tcp"));
        if ((serial is null) == (tcp is null) || string.IsNullOrWhiteSpace(serial ?? tcp))
            throw table.Error("say where the device is plugged in, with either serial = \"/dev/...\" or tcp = \"HOST:PORT\".");
        if (serial is not null)
            return new SerialLink(Claim(table, "serial", serial), table.WholeNumber("baud", 300, 4_000_000, fallback: usualBaud));

        return
            Uri.TryCreate($"tcp://{tcp}", UriKind.Absolute, out Uri? address)
            && address.PathAndQuery == "/"
            && (address.Port > 0 || usualPort > 0)
            ? Claim(table, "tcp", new TcpLink(address.IdnHost, address.Port > 0 ? address.Port : usualPort))
            : throw table.Error("tcp", "tcp must look like \"192.168.1.10:5025\".");
    }

    private T Claim<T>(SettingsTable table, string key, T place)
        where T : notnull =>
        _claims.TryAdd(place, key)
            ? place
            : throw table.Error(
                key,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{key} is {place}, which another device already has as its {_claims[place]}."
                )
            );
}
