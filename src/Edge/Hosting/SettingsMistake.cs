using System.Text.RegularExpressions;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Formats;
using SnowRadar.Formats.Files;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Settings;

namespace SnowRadar.Edge.Hosting;

/// <summary>Tells the station why a node does not start, from as much of its settings file as can still be read.</summary>
public sealed partial class SettingsMistake
{
    private readonly string _node,
        _path,
        _dataFolder;
    private readonly LinkOptions _link;

    private SettingsMistake(string node, string path, string dataFolder, LinkOptions link) =>
        (_node, _path, _dataFolder, _link) = (node, path, dataFolder, link);

    /// <param name="dataFolder">From the command line, as is <paramref name="broker"/>.</param>
    /// <returns>Null if the name or the link cannot be read, or a node that has never run names no broker.</returns>
    public static SettingsMistake? Salvage(string path, string? dataFolder, BrokerAddress? broker)
    {
        try
        {
            SettingsTable root = ParseOrCut(SettingsFile.ReadText(path), path),
                node = root.Table("node");
            string name = node.Text("name");
            if (!NodeName.IsValid(name))
                return null;
            LinkOptions link = MqttSettings.ReadLink(root.Table("mqtt"), broker);
            dataFolder ??= node.Path("data", DataFolder.Usual(name));
            return link.Broker is not null || File.Exists(Path.Combine(dataFolder, "outbox.db"))
                ? new SettingsMistake(name, path, dataFolder, link)
                : null;
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Tries once, since a service is started again and again. Once the station has it, the link is left alone.</summary>
    /// <returns>Whether the station has stored it now.</returns>
    public async Task<bool> TellStationAsync(InputException mistake, CancellationToken cancellation)
    {
        string id = Fingerprint.IdOf($"{_node} {mistake.Message} {File.GetLastWriteTimeUtc(_path).Ticks}"),
            marker = Path.Combine(_dataFolder, "reported-mistake");
        EventRecord news = Event(id, Severity.Error, "settings_invalid", $"The node cannot start. {mistake.Message}");
        bool isStored = false;
        try
        {
            if (File.Exists(marker) && await File.ReadAllTextAsync(marker, cancellation) == id)
                return false;
            await LoneRecord.DeliverAsync(news, _link, cancellation);
            isStored = true;
            await File.WriteAllTextAsync(marker, id, cancellation);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The next start tries again, and the station drops a repeat by its id.
        }
        return isStored;
    }

    private EventRecord Event(string id, Severity severity, string kind, string message) =>
        new()
        {
            Id = id,
            Node = _node,
            Time = DateTimeOffset.FromUnixTimeSeconds(_link.Time.GetUtcNow().ToUnixTimeSeconds()),
            Flags = KernelClock.IsSynchronised() ? [] : [Flag.ClockUnset],
            Severity = severity,
            Kind = kind,
            Message = message,
        };

    /// <summary>A file that is not TOML is cut down to the node's name and folder, and the link.</summary>
    private static SettingsTable ParseOrCut(string text, string path)
    {
        try
        {
            return SettingsFile.Parse(text, path);
        }
        catch (InputException)
        {
            string table = "";
            List<string> kept = [];
            foreach (string line in text.Split('\n'))
            {
                Match head = Heading().Match(line);
                table = head.Success ? head.Groups[1].Value.ToLowerInvariant() : table;
                if (table == "mqtt" || (table == "node" && (head.Success || NameOrData().IsMatch(line))))
                    kept.Add(line);
            }
            return SettingsFile.Parse(string.Join('\n', kept), path);
        }
    }

    [GeneratedRegex(@"^\s*\[+\s*([\w.]*)")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^\s*(name|data)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex NameOrData();
}
