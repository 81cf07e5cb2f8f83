using System.Collections.Concurrent;
using System.Text.Json;
using System.Threading.Channels;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using Channel = SnowRadar.Telemetry.Messages.Channel;

namespace SnowRadar.Station.Receiving;

/// <summary>
/// The station's side of MQTT. It commits whatever has arrived in one transaction, and only then acknowledges it.
/// </summary>
internal sealed class Receiver(StationStore store, TimeProvider time, Action<string> log)
{
    // Shared among the nodes that are sending, so that together they stay under Mosquitto's usual queue of 1,000.
    private const int SharedWindow = 800;
    private const int MostQueued = 4000,
        MostInTransaction = 2000;

    private static readonly TimeSpan RecentlyActive = TimeSpan.FromSeconds(30);

    private readonly Channel<Incoming> _inbox = System.Threading.Channels.Channel.CreateBounded<Incoming>(MostQueued);
    private readonly TaskCompletionSource _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<string, long> _activeAt = [];
    private readonly ConcurrentDictionary<string, bool> _owedCommands = [];
    private volatile BrokerSession? _session;
    private string? _heldCommand;

    public bool IsConnected => _session is { Lost.IsCancellationRequested: false };

    /// <summary>Ends when the station has first subscribed.</summary>
    public Task Listening => _listening.Task;

    public Task RunAsync(LinkOptions link, CancellationToken cancellation) =>
        Reconnector.RunAsync(
            link,
            new BrokerClient(NodeName.Station, "store", Queue),
            (session, token) => ServeAsync(session, link.Time, token),
            log,
            cancellation
        );

    /// <summary>
    /// Notes the command, and sends it now if it can. If not, it goes when the node is next online, unless it has expired.
    /// </summary>
    public async Task SendAsync(string node, Command command, CancellationToken cancellation)
    {
        store.AddCommand(node, command);
        try
        {
            if (_session is { } session)
                await PublishAsync(session, node, command, cancellation);
        }
        catch (IOException)
        {
            // The reconnect loop reports the link.
        }
    }

    // One that is too large would end the station's connection each time that its node is seen.
    private async Task PublishAsync(BrokerSession session, string node, Command command, CancellationToken cancellation)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(command, MessageJson.Default.Command);
        if (await session.TryPublishAsync(Topics.Of(node, Channel.Command), json, cancellation))
            return;

        // The misses may have been chance, and a node that stays online would never be sent it.
        bool mayYetPass = session.MayYetPass(json);
        if (mayYetPass)
            _owedCommands[node] = true;
        if (Interlocked.Exchange(ref _heldCommand, command.Id) != command.Id)
            log(
                $"A command to {node} is held back, since its {json.Length} bytes do not pass. "
                    + (
                        mayYetPass
                            ? "It will be tried again. If it stays held, raise the broker's packet limit."
                            : "Raise the broker's packet limit."
                    )
            );
    }

    /// <summary>What does not fit is dropped. It was not acknowledged, so its node sends it again.</summary>
    private Task<bool> Queue(Incoming message) =>
        Task.FromResult(
            _inbox.Writer.TryWrite(
                message.Payload.Length > Delivery.LargestMessageBytes
                    ? message with
                    {
                        Payload = message.Payload[..(Delivery.LargestMessageBytes + 1)],
                    }
                    : message
            )
        );

    private async Task ServeAsync(BrokerSession session, TimeProvider linkTime, CancellationToken cancellation)
    {
        Channel[] channels = [.. RecordJson.Channels, Channel.Batch, Channel.Reply, Channel.Status];
        var presence = new Presence(store);
        await session.SubscribeAsync(channels.Select(Topics.OfEveryNode), cancellation);
        await presence.AskAsync(session, cancellation);
        _session = session;
        _listening.TrySetResult();
        HashSet<string> greeted = [];

        // What has come through the broker shows how much can go back.
        int passedBytes = 0;
        string run = Guid.NewGuid().ToString("N")[..8];
        while (await _inbox.Reader.WaitToReadAsync(cancellation))
        {
            var delivery = new Delivery(time.GetUtcNow());
            List<(string Node, Command Command)> commands = [];
            for (int count = 0; count < MostInTransaction && _inbox.Reader.TryRead(out Incoming? message); count++)
            {
                passedBytes = Math.Max(passedBytes, message.Payload.Length);
                Sort(message, delivery, commands, greeted, presence);
            }
            store.Commit(delivery.Records, delivery.Refused);

            int window = ShareWindow(delivery.Acks.Keys, linkTime);
            await Task.WhenAll([
                .. delivery.Acks.SelectMany(each =>
                    AckParts
                        .Of(
                            new Ack
                            {
                                Stored = each.Value.Stored,
                                Refused = each.Value.Refused is [] ? null : each.Value.Refused,
                                Window = window,
                            },
                            delivery.RefusedInBatch.Contains(each.Key) ? int.MaxValue : passedBytes
                        )
                        .Select(part => AcknowledgeAsync(each.Key, part))
                ),
                .. delivery.Questions.Select(each =>
                    AcknowledgeAsync(
                        each.Node,
                        new Ack
                        {
                            Stored = [each.Question.Id],
                            Tallies = store.Tally(each.Node, each.Question.Spans!),
                            Window = window,
                        }
                    )
                ),
                .. commands.Select(each => PublishAsync(session, each.Node, each.Command, cancellation)),
                presence.AskAsync(session, cancellation),
            ]);
        }

        // A node asks again, for less, when an answer is held back.
        Task AcknowledgeAsync(string node, Ack ack)
        {
            byte[] json = JsonSerializer.SerializeToUtf8Bytes(ack with { Run = run }, MessageJson.Default.Ack);
            return json.Length <= passedBytes
                ? session.PublishAsync(Topics.Of(node, Channel.Ack), json, cancellation)
                : session.TryPublishAsync(Topics.Of(node, Channel.Ack), json, cancellation);
        }
    }

    private void Sort(
        Incoming message,
        Delivery delivery,
        List<(string, Command)> commands,
        HashSet<string> greeted,
        Presence presence
    )
    {
        if (!Topics.TryParse(message.Topic, out string node, out Channel channel))
        {
            delivery.SetAside(message.Topic, "wrong_node", $"A node's name must be {NodeName.Rule}.", message.Payload);
        }
        else if (channel == Channel.Status)
        {
            bool isOnline = message.Payload.AsSpan().SequenceEqual("online"u8);
            presence.TakeStatus(node, isOnline);
            if (!isOnline)
                return;

            // An empty acknowledgement tells a node that was already online that the station is back.
            if (greeted.Add(node))
                delivery.Acks.TryAdd(node, ([], []));
            commands.AddRange(store.UnansweredCommands(node).Select(command => (node, command)));
        }
        else if (channel != Channel.Reply)
        {
            if (!message.IsRetained && (presence.TakeSignOfLife(node, channel) || _owedCommands.TryRemove(node, out _)))
                commands.AddRange(store.UnansweredCommands(node).Select(command => (node, command)));
            delivery.Add(node, channel, message);
        }
        else if (
            RecordJson.TryParse(message.Payload, MessageJson.Default.Reply) is not { Id.Length: <= NodeRecord.LongestId } reply
        )
        {
            delivery.SetAside(message.Topic, "malformed", "The reply cannot be read.", message.Payload);
        }
        else if (reply.Spans is { } spans)
        {
            if (spans.Count <= ScanSpan.MostInQuestion && spans.All(span => span is { First: not null, Last: not null }))
                delivery.Questions.Add((node, reply));
            else
                delivery.SetAside(
                    message.Topic,
                    "malformed",
                    "The question has too many spans, or one with no end.",
                    message.Payload
                );
        }
        else if (reply.Challenge is null)
        {
            if (reply.Piece is null)
                store.TakeReply(node, reply);
        }
        else
        {
            commands.AddRange(
                store
                    .UnansweredCommands(node)
                    .Where(command => command.Id == reply.Id && command.Expires > time.GetUtcNow())
                    .Select(command => (node, command with { Challenge = reply.Challenge }))
            );
        }
    }

    private int ShareWindow(IEnumerable<string> sending, TimeProvider linkTime)
    {
        foreach (string node in sending)
            _activeAt[node] = linkTime.GetTimestamp();
        foreach (
            string node in _activeAt
                .Where(each => linkTime.GetElapsedTime(each.Value) > RecentlyActive)
                .Select(each => each.Key)
                .ToList()
        )
            _activeAt.Remove(node);
        return Math.Max(1, SharedWindow / Math.Max(1, _activeAt.Count));
    }
}
