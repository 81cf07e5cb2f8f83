using MQTTnet;
using MQTTnet.Diagnostics.PacketInspection;
using MQTTnet.Packets;

namespace SnowRadar.Edge.Tests.Delivering;

/// <summary>One connection to a <see cref="MemoryBroker"/>, with as much of MQTTnet's client as a session uses.</summary>
internal sealed class MemoryClient(MemoryBroker broker, bool isRemote) : IMqttClient
{
    private readonly List<string> _filters = [];

    public event Func<MqttApplicationMessageReceivedEventArgs, Task> ApplicationMessageReceivedAsync;
    public event Func<MqttClientDisconnectedEventArgs, Task> DisconnectedAsync;

#pragma warning disable CS0067 // No session listens to these.
    public event Func<MqttClientConnectedEventArgs, Task> ConnectedAsync;
    public event Func<MqttClientConnectingEventArgs, Task> ConnectingAsync;
    public event Func<InspectMqttPacketEventArgs, Task> InspectPacketAsync;
#pragma warning restore CS0067

    public bool IsRemote => isRemote;

    public bool IsConnected { get; private set; }

    public MqttClientOptions Options { get; private set; }

    public bool Wants(string topic) => Matches(_filters, topic);

    public static bool Matches(IEnumerable<string> filters, string topic) =>
        filters.Any(filter => MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch);

    public void Receive(MqttApplicationMessage message) =>
        ApplicationMessageReceivedAsync(new(Options.ClientId, message, new MqttPublishPacket(), (_, _) => Task.CompletedTask));

    public void Drop()
    {
        Dispose();
        DisconnectedAsync(new(true, null, MqttClientDisconnectReason.UnspecifiedError, null, null, null));
    }

    public async Task<MqttClientConnectResult> ConnectAsync(MqttClientOptions options, CancellationToken cancellationToken)
    {
        await broker.TravelAsync(this, cancellationToken);
        (Options, IsConnected) = (options, true);
        broker.Join(this);
        var result = new MqttClientConnectResult();

        // MQTTnet keeps the setter to itself.
        typeof(MqttClientConnectResult)
            .GetProperty(nameof(result.MaximumPacketSize))
            .SetValue(result, broker.TellsLimit ? broker.MostPacketBytes : null);
        return result;
    }

    public async Task<MqttClientSubscribeResult> SubscribeAsync(
        MqttClientSubscribeOptions options,
        CancellationToken cancellationToken
    )
    {
        await broker.TravelAsync(this, cancellationToken);
        _filters.AddRange(options.TopicFilters.Select(filter => filter.Topic));
        broker.SendRetained(this, options.TopicFilters.Select(filter => filter.Topic));
        return new MqttClientSubscribeResult(0, [], null, []);
    }

    public async Task<MqttClientPublishResult> PublishAsync(
        MqttApplicationMessage applicationMessage,
        CancellationToken cancellationToken
    )
    {
        await broker.TravelAsync(this, cancellationToken, applicationMessage.Payload.Length);
        if (!IsConnected)
            throw new IOException("The connection has ended.");
        if (broker.EndsConnectionOver(this, applicationMessage))
        {
            Drop();
            throw new IOException("The connection has ended.");
        }
        if (applicationMessage.Payload.Length > broker.MostAcceptedBytes)
            return new MqttClientPublishResult(
                0,
                (MqttClientPublishReasonCode)MqttClientDisconnectReason.PacketTooLarge,
                null,
                []
            );
        broker.Publish(applicationMessage);
        return new MqttClientPublishResult(0, MqttClientPublishReasonCode.Success, null, []);
    }

    public void Dispose()
    {
        IsConnected = false;
        broker.Leave(
            this,
            Options?.WillTopic is { } topic
                ? new()
                {
                    Topic = topic,
                    PayloadSegment = Options.WillPayload,
                    Retain = Options.WillRetain,
                }
                : null
        );
    }

    public Task DisconnectAsync(MqttClientDisconnectOptions options, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    public Task PingAsync(CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task SendEnhancedAuthenticationExchangeDataAsync(
        MqttEnhancedAuthenticationExchangeData data,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException();

    public Task<MqttClientUnsubscribeResult> UnsubscribeAsync(
        MqttClientUnsubscribeOptions options,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException();
}
