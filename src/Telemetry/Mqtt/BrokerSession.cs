using System.Buffers;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace SnowRadar.Telemetry.Mqtt;

public sealed record Incoming(string Topic, byte[] Payload, bool IsRetained);

/// <summary>Who connects.</summary>
/// <param name="Login">The username, unless the options give another.</param>
/// <param name="Role">Tells apart the connections of one login. A second connection with the same role displaces the
/// first.</param>
/// <param name="Will">A retained message that the broker sends if the connection is lost.</param>
public sealed record BrokerClient(
    string Login,
    string Role,
    Func<Incoming, Task> Receive,
    (string Topic, string Payload)? Will = null
)
{
    /// <summary>Client ids that begin so are kept for their login, so that no one can displace another's connection.</summary>
    public const string IdPrefix = "snowradar.";
}

/// <summary>One connection to a broker. Every refusal and every passed deadline is an <see cref="IOException"/>.</summary>
/// <remarks>
/// It keeps nothing at the broker: what must not be lost is kept by the outbox and acknowledged by the station.
/// </remarks>
public sealed class BrokerSession : IAsyncDisposable
{
    // MQTTnet's 8 KiB is less than one loopback segment, so that a backlog would wait 200 ms for each buffer.
    private const int SocketBufferBytes = 1 << 20;
    private const int HeaderBytes = 128;

    // A message this short, such as a park, is not held back on a guess.
    private const int ShortBytes = 512;

    private readonly IMqttClient _client;
    private readonly CancellationTokenSource _lost = new();
    private readonly LinkOptions _options;
    private readonly SemaphoreSlim _inFlight = new(0);
    private bool _isVersion5;
    private TlsConnector? _tls;

    private BrokerSession(LinkOptions options, SizeLimits limits) =>
        (_options, _client, Limits) = (options, options.CreateClient(), limits);

    /// <summary>Fires when the connection is gone.</summary>
    public CancellationToken Lost => _lost.Token;

    internal SizeLimits Limits { get; }

    internal string WhyLost { get; private set; } = "the connection was lost";

    public static async Task<BrokerSession> OpenAsync(LinkOptions options, BrokerClient client, CancellationToken cancellation) =>
        await OpenAsync(options, client, new SizeLimits(options), cancellation);

    /// <param name="limits">What earlier connections have learnt.</param>
    internal static async Task<BrokerSession> OpenAsync(
        LinkOptions options,
        BrokerClient client,
        SizeLimits limits,
        CancellationToken cancellation
    )
    {
        for (bool isVersion5 = true; ; isVersion5 = false)
        {
            var session = new BrokerSession(options, limits) { _isVersion5 = isVersion5 };
            MqttClientConnectResultCode? code = null;
            try
            {
                // A refusal comes as a result, not as an exception.
                MqttClientConnectResult result = await session.WithinDeadline(
                    token => session.ConnectAsync(client, token),
                    cancellation
                );
                code = result.ResultCode;
                if (code == MqttClientConnectResultCode.Success)
                    return session;
                if (code != MqttClientConnectResultCode.UnsupportedProtocolVersion || !isVersion5)
                {
                    string? cause = session._tls?.Explain(null) ?? result.ReasonString;
                    throw new IOException(
                        $"the broker refused the login '{options.Username ?? client.Login}' ({code})"
                            + (string.IsNullOrEmpty(cause) ? "" : $": {cause}")
                    );
                }
            }
            catch (IOException failure) when (code is null && session._tls?.Explain(failure) is { } cause)
            {
                throw new IOException(cause, failure);
            }
            finally
            {
                if (code != MqttClientConnectResultCode.Success)
                    await session.DisposeAsync();
            }
        }
    }

    public async Task SubscribeAsync(IEnumerable<string> topics, CancellationToken cancellation)
    {
        // With the flag kept as published, a retained command shows as one even when it arrives live.
        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (string topic in topics)
            subscription.WithTopicFilter(topic, MqttQualityOfServiceLevel.AtLeastOnce, retainAsPublished: _isVersion5);
        MqttClientSubscribeResult result = await WithinDeadline(
            token => _client.SubscribeAsync(subscription.Build(), token),
            cancellation
        );
        if (result.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } refused)
            throw new IOException($"the broker refused a subscription to {refused.TopicFilter.Topic} ({refused.ResultCode})");
        Limits.ToBroker.Passed(0);
    }

    /// <summary>Returns once the broker has acknowledged. Calls may overlap.</summary>
    public async Task PublishAsync(string topic, byte[] payload, CancellationToken cancellation, bool retain = false)
    {
        var message = new MqttApplicationMessage
        {
            Topic = topic,
            PayloadSegment = payload,
            Retain = retain,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        };
        MqttClientPublishResult result;
        try
        {
            result = await WithinDeadline(token => PublishInTurnAsync(message, token), cancellation);
        }
        catch (Exception failure) when (failure is IOException || Lost.IsCancellationRequested)
        {
            Limits.ToBroker.Missed(payload.Length);
            throw;
        }
        if (result.IsSuccess)
        {
            Limits.ToBroker.Passed(payload.Length);
            return;
        }

        // MQTT 5 has no code for a message that is too large, so brokers choose among the others.
        if (result.ReasonCode is not (MqttClientPublishReasonCode.NotAuthorized or MqttClientPublishReasonCode.TopicNameInvalid))
            Limits.ToBroker.Missed(payload.Length);
        throw new IOException($"the broker refused a message on {topic} ({result.ReasonCode})");
    }

    /// <summary>Like <see cref="PublishAsync"/>, but holds back a message of a size over which the broker ends connections.</summary>
    /// <returns>Whether it was sent.</returns>
    public async Task<bool> TryPublishAsync(string topic, byte[] payload, CancellationToken cancellation, bool retain = false)
    {
        if (payload.Length > Math.Max(Limits.MostBytesToBroker, retain ? 0 : Math.Min(Limits.AnnouncedBytes, ShortBytes)))
        {
            if (payload.Length <= Limits.AnnouncedBytes)
                Limits.ToBroker.Skipped(payload.Length);
            return false;
        }
        Limits.ToBroker.Sending(payload.Length);
        await PublishAsync(topic, payload, cancellation, retain);
        return true;
    }

    /// <summary>Whether a message that was held back is worth offering again.</summary>
    public bool MayYetPass(byte[] payload) => payload.Length <= Limits.MostHopefulBytes;

    /// <summary>Drops the connection without a goodbye, so that the broker sends the will.</summary>
    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        await MarkLostAsync();
    }

    private Task MarkLostAsync()
    {
        if (_options.IsInRealTime)
            return _lost.CancelAsync();
        _lost.Cancel();
        return Task.CompletedTask;
    }

    private async Task<MqttClientConnectResult> ConnectAsync(BrokerClient client, CancellationToken cancellation)
    {
        BrokerAddress broker = _options.Broker ?? BrokerAddress.Local;
        string login = _options.Username ?? client.Login;
        MqttClientOptionsBuilder builder = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Host, broker.Port)
            .WithProtocolVersion(_isVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithClientId($"{BrokerClient.IdPrefix}{client.Login}.{client.Role}")
            .WithCredentials(login, _options.Password?.Reveal())
            .WithKeepAlivePeriod(_options.KeepAlive)
            .WithTimeout(_options.Timeout);
        if (client.Will is var (topic, payload))
            builder
                .WithWillTopic(topic)
                .WithWillPayload(payload)
                .WithWillRetain()
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);

        _client.ApplicationMessageReceivedAsync += arrived =>
            client.Receive(
                new Incoming(
                    arrived.ApplicationMessage.Topic,
                    arrived.ApplicationMessage.Payload.ToArray(),
                    arrived.ApplicationMessage.Retain
                )
            );
        _client.DisconnectedAsync += ended =>
        {
            if (ended.Reason == MqttClientDisconnectReason.SessionTakenOver)
                WhyLost = $"another client connected under the same name, '{client.Login}'";
            return ended.ClientWasConnected ? MarkLostAsync() : Task.CompletedTask;
        };
        MqttClientOptions options = builder.Build();
        var tcp = (MqttClientTcpOptions)options.ChannelOptions;
        _tls = broker.UsesTls ? new TlsConnector(_options, broker, SocketBufferBytes) : null;
        (tcp.BufferSize, tcp.StreamProvider) = (SocketBufferBytes, _tls);
        MqttClientConnectResult result = await _client.ConnectAsync(options, cancellation);
        Limits.AnnouncedBytes = result.MaximumPacketSize is > 0 and < int.MaxValue and uint mostBytes
            ? (int)mostBytes - HeaderBytes
            : int.MaxValue;

        // MQTTnet ignores the broker's limit on unacknowledged messages. Mosquitto's is 20.
        _inFlight.Release(result.ReceiveMaximum is ushort most and > 0 ? most : ushort.MaxValue);
        return result;
    }

    private async Task<MqttClientPublishResult> PublishInTurnAsync(MqttApplicationMessage message, CancellationToken cancellation)
    {
        await _inFlight.WaitAsync(cancellation);
        try
        {
            return await _client.PublishAsync(message, cancellation);
        }
        finally
        {
            _inFlight.Release();
        }
    }

    /// <summary>A dead link may raise no event at all, so nothing is awaited without a deadline.</summary>
    private async Task<T> WithinDeadline<T>(Func<CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(_options.Timeout, _options.Time);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation, Lost, timeout.Token);
        try
        {
            return await work(deadline.Token).WaitAsync(deadline.Token);
        }
        catch (Exception failure)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new IOException(
                Lost.IsCancellationRequested ? WhyLost
                    : deadline.IsCancellationRequested ? "the broker did not answer in time"
                    : failure.GetBaseException().Message.TrimEnd('.'),
                failure
            );
        }
    }
}
