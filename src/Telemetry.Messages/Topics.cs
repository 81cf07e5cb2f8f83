namespace SnowRadar.Telemetry.Messages;

/// <summary>The last level of a topic.</summary>
public enum Channel
{
    Result,
    Profile,
    Event,
    Health,
    Batch,
    Latest,
    Status,
    Command,
    Reply,
    Ack,
}

/// <summary>The one topic grammar: <c>snowradar/v1/NODE/CHANNEL</c>.</summary>
public static class Topics
{
    public const string Root = "snowradar/v1/";

    /// <summary>The payloads of <see cref="Channel.Status"/>.</summary>
    public const string Online = "online",
        Offline = "offline";

    /// <summary>Where Home Assistant says that it has started.</summary>
    public const string HomeAssistantStatus = "homeassistant/status";

    private static readonly string[] ChannelNames = [.. Enum.GetNames<Channel>().Select(name => name.ToLowerInvariant())];

    public static string Of(string node, Channel channel) =>
        NodeName.IsValid(node)
            ? $"{Root}{node}/{NameOf(channel)}"
            : throw new ArgumentException($"A node's name must be {NodeName.Rule}.", nameof(node));

    public static string OfEveryNode(Channel channel) => $"{Root}+/{NameOf(channel)}";

    public static string HomeAssistantConfig(string node) => $"homeassistant/device/snowradar/{node}/config";

    public static bool TryParse(string topic, out string node, out Channel channel)
    {
        (node, channel) = ("", default);
        int lastSlash = topic.LastIndexOf('/');
        if (lastSlash < Root.Length || !topic.StartsWith(Root, StringComparison.Ordinal))
            return false;

        node = topic[Root.Length..lastSlash];
        return TryParseChannel(topic[(lastSlash + 1)..], out channel) && NodeName.IsValid(node);
    }

    internal static string NameOf(Channel channel) => ChannelNames[(int)channel];

    internal static bool TryParseChannel(string name, out Channel channel)
    {
        channel = (Channel)Array.IndexOf(ChannelNames, name);
        return channel >= 0;
    }
}
