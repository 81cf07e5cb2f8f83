using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Broker;

/// <summary>Who may write and read what. hardware/mosquitto/snowradar.acl holds the same rules.</summary>
internal static class TopicRights
{
    public static bool MayPublish(string login, string topic) =>
        login switch
        {
            NodeName.Viewer => topic == Topics.HomeAssistantStatus,
            _ when Topics.TryParse(topic, out string node, out Channel channel) => login
                == (channel is Channel.Command or Channel.Ack ? NodeName.Station : node),
            _ => topic == Topics.HomeAssistantConfig(login),
        };

    public static bool MaySubscribe(string login, string filter) =>
        login is NodeName.Station or NodeName.Viewer
        || filter == Topics.HomeAssistantStatus
        || (
            Topics.TryParse(filter, out string node, out Channel channel)
            && node == login
            && channel is Channel.Command or Channel.Ack
        );
}
