using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>A node's side of MQTT: it empties the outbox, keeps the retained topics current, and passes commands on.</summary>
public sealed class NodeLink
{
    private const int MostQueued = 1000,
        MostCommandBytes = 4096 + 6 * Command.MostSettingsCharacters;

    private readonly string _node;
    private readonly DeliveryOptions _options;
    private readonly Outbox _outbox;
    private readonly CommandGate? _commands;
    private readonly LatestState _latest;
    private readonly SensorList _sensors;
    private readonly RetainedTopics _retained;
    private readonly Signal _wake;
    private readonly ConcurrentQueue<Ack> _acks = [];
    private readonly ConcurrentQueue<Reply> _replies = [];
    private volatile bool _isHurrying;
    private volatile string? _announced;
    private long _latestAt;

    /// <param name="handler">Null for a node that takes no commands.</param>
    /// <param name="time">The node's clock, by which results grow stale. The link's own is <see cref="LinkOptions.Time"/>.</param>
    public NodeLink(string node, DeliveryOptions options, Outbox outbox, ICommandHandler? handler, TimeProvider time)
    {
        (_node, _options, _outbox) = (node, options, outbox);
        (_wake, _retained) = (new Signal(options.Link.Time), new RetainedTopics(outbox));
        _commands = handler is null ? null : new CommandGate(handler, outbox, options.Link.Time);
        _latest = new LatestState(options.StaleAfter, time);
        _sensors = new SensorList(outbox.Folder is { } folder ? Path.Combine(folder, "home-assistant.json") : null, time);
        outbox.Station.Stirred += _wake.Raise;
        outbox.Committed += records =>
        {
            _latest.Note(records);
            _wake.Raise();
        };
    }

    /// <summary>Runs until cancelled. A link in real time runs on the thread pool, whatever clock the node is on.</summary>
    public Task RunAsync(Action<string> log, CancellationToken cancellation)
    {
        Task StayConnectedAsync() =>
            Reconnector.RunAsync(
                _options.Link,
                new BrokerClient(
                    _node,
                    "node",
                    message => Receive(message, cancellation),
                    (Topics.Of(_node, Channel.Status), Topics.Offline)
                ),
                ServeAsync,
                log,
                cancellation
            );
        return _options.Link.IsInRealTime ? Task.Run(StayConnectedAsync, CancellationToken.None) : StayConnectedAsync();
    }

    /// <summary>Waits until the outbox is empty, or has not shrunk for a while.</summary>
    /// <returns>The records that are left.</returns>
    public async Task<long> DrainAsync(TimeSpan patience, CancellationToken cancellation)
    {
        TimeProvider time = _options.Link.Time;
        _isHurrying = true;
        _wake.Raise();
        (long least, long shrankAt) = (_outbox.Backlog, time.GetTimestamp());
        while (least > 0 && time.GetElapsedTime(shrankAt) < patience)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(10), time, cancellation);
            if (_outbox.Backlog is var now && now < least)
                (least, shrankAt) = (now, time.GetTimestamp());
        }
        _isHurrying = false;
        return _outbox.Backlog;
    }

    private async Task ServeAsync(BrokerSession session, CancellationToken cancellation)
    {
        _commands?.Limits = session.Limits;
        List<string> topics = [Topics.Of(_node, Channel.Ack), Topics.Of(_node, Channel.Command)];
        await session.SubscribeAsync(_options.HomeAssistant ? [.. topics, Topics.HomeAssistantStatus] : topics, cancellation);

        // The retained state is replaced before the node shows as online, so that nothing old passes for current.
        _announced = null;
        await PublishLatestAsync(session, evenIfUnchanged: true, cancellation);
        await session.PublishAsync(
            Topics.Of(_node, Channel.Status),
            Encoding.UTF8.GetBytes(Topics.Online),
            cancellation,
            retain: true
        );
        var sender = new Sender(_node, _options, _outbox, session, _acks);
        while (true)
        {
            while ((_replies.TryDequeue(out Reply? next) ? next : _outbox.Station.TakeQuestion()) is { } reply)
                await PublishReplyAsync(session, reply, cancellation);

            // One that was held back on a suspicion does not wait for the next record, which may be hours away.
            TimeSpan timeout = _options.Link.Timeout;
            bool isOwed = _retained.IsAnyOwed && _options.Link.Time.GetElapsedTime(_latestAt) >= timeout;
            await PublishLatestAsync(
                session,
                evenIfUnchanged: isOwed || (_options.HomeAssistant && _announced is null),
                cancellation
            );
            if (!await sender.SendSomeAsync(_isHurrying, cancellation))
                await _wake.WaitAsync(_retained.IsAnyOwed && timeout < sender.IdleTime ? timeout : sender.IdleTime, cancellation);
        }
    }

    /// <summary>A piece or a question that is too large is asked for again, smaller. An outcome loses the end of its message.</summary>
    private async Task PublishReplyAsync(BrokerSession session, Reply reply, CancellationToken cancellation)
    {
        while (
            !await session.TryPublishAsync(
                Topics.Of(_node, Channel.Reply),
                JsonSerializer.SerializeToUtf8Bytes(reply, MessageJson.Default.Reply),
                cancellation
            ) && reply is { Piece: null, Message.Length: > 8 }
        )
            reply = reply with { Message = $"{reply.Message[..(reply.Message.Length / 2)]}..." };
    }

    private async Task PublishLatestAsync(BrokerSession session, bool evenIfUnchanged, CancellationToken cancellation)
    {
        if ((_options.LowBandwidth && !_options.HomeAssistant) || _latest.Take(evenIfUnchanged) is not { } latest)
            return;
        _latestAt = _options.Link.Time.GetTimestamp();
        if (
            _options.HomeAssistant
            && HomeAssistant.Describe(_node, _sensors.With(_latest.Series), _options.StaleAfter) is var device
            && device != _announced
        )
        {
            // Withdrawing it removes the sensors, so that waits until it is sure not to pass.
            bool isSent = await _retained.PublishAsync(
                session,
                Topics.HomeAssistantConfig(_node),
                device,
                goesStale: false,
                cancellation
            );
            _announced = isSent ? device : "";
        }
        await _retained.PublishAsync(
            session,
            Topics.Of(_node, Channel.Latest),
            latest.ToJsonString(),
            goesStale: true,
            cancellation
        );
    }

    private Task Receive(Incoming message, CancellationToken cancellation)
    {
        if (message.Topic == Topics.HomeAssistantStatus && message.Payload.AsSpan().SequenceEqual("online"u8))
            _announced = null;
        else if (!Topics.TryParse(message.Topic, out _, out Channel channel))
            return Task.CompletedTask;
        else if (channel == Channel.Command && message.Payload.Length <= MostCommandBytes)
            _ = AnswerAsync(message, cancellation);
        else if (
            channel == Channel.Ack
            && !message.IsRetained
            && _acks.Count < MostQueued
            && RecordJson.TryParse(message.Payload, MessageJson.Default.Ack) is { } ack
        )
        {
            _outbox.Station.Hear(ack);
            _acks.Enqueue(ack);
        }
        _wake.Raise();
        return Task.CompletedTask;
    }

    private async Task AnswerAsync(Incoming message, CancellationToken cancellation)
    {
        if (
            _commands is null
            || await _commands.HandleAsync(message, cancellation) is not { } reply
            || _replies.Count >= MostQueued
        )
            return;
        _replies.Enqueue(reply);
        _wake.Raise();
    }
}
