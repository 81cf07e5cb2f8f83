using System.Text.Json;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Commands;

/// <summary>An operator's side of commands. It sends one again whenever the node comes online, until there is a reply.</summary>
/// <param name="life">How long each command stays valid, and so how long an absent node is waited for.</param>
public sealed partial class Commander(string node, LinkOptions options, TimeSpan life, TimeProvider time, Action<string> log)
{
    // A scan that began in time may end long after its command has expired.
    private static readonly TimeSpan LongestWork = TimeSpan.FromHours(1);

    private readonly System.Threading.Channels.Channel<Incoming> _inbox =
        System.Threading.Channels.Channel.CreateBounded<Incoming>(1000);
    private bool _isOnline;

    /// <exception cref="TimeoutException">No reply came. The command may or may not have run.</exception>
    public async Task<Reply> SendAsync(Command command, CancellationToken cancellation)
    {
        Reply? reply = null;
        await ConverseAsync(
            async (session, keepAlive, token) => reply = await ExchangeAsync(session, command, keepAlive, token),
            cancellation
        );
        return reply!;
    }

    private async Task ConverseAsync(
        Func<BrokerSession, Action<TimeSpan>, CancellationToken, Task> talk,
        CancellationToken cancellation
    )
    {
        using var timeout = new CancellationTokenSource(life, options.Time);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        bool hasReachedBroker = false;
        var client = new BrokerClient(
            NodeName.Station,
            $"send-{Guid.NewGuid():N}",
            message => Task.FromResult(_inbox.Writer.TryWrite(message))
        );
        try
        {
            await Reconnector.RunAsync(
                options,
                client,
                async (session, token) =>
                {
                    (hasReachedBroker, _isOnline) = (true, false);
                    await session.SubscribeAsync([Topics.Of(node, Channel.Reply), Topics.Of(node, Channel.Status)], token);
                    await talk(session, timeout.CancelAfter, token);
                },
                log,
                deadline.Token
            );
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException(
                hasReachedBroker
                    ? $"Node {node} did not reply in time{(_isOnline ? "" : ", and is not online")}. "
                        + "The command has expired, and will not start now."
                    : $"The broker at {options.Broker ?? BrokerAddress.Local} could not be reached, so nothing was sent."
            );
        }
    }

    private async Task<Reply> ExchangeAsync(
        BrokerSession session,
        Command command,
        Action<TimeSpan> keepAlive,
        CancellationToken cancellation
    )
    {
        bool mustSend = _isOnline;
        while (true)
        {
            if (mustSend)
            {
                await session.PublishAsync(
                    Topics.Of(node, Channel.Command),
                    JsonSerializer.SerializeToUtf8Bytes(command, MessageJson.Default.Command),
                    cancellation
                );
                if (command.Action is CommandAction.Scan or CommandAction.Park)
                    keepAlive(life + LongestWork);
            }

            Incoming message = await _inbox.Reader.ReadAsync(cancellation);
            bool isStatus = message.Topic == Topics.Of(node, Channel.Status);
            bool wasOnline = _isOnline;
            if (isStatus)
                _isOnline = message.Payload.AsSpan().SequenceEqual("online"u8);
            if (wasOnline && !_isOnline)
            {
                log($"Node {node} has gone offline. Waiting for it to return.");
                keepAlive(life);
            }
            mustSend = isStatus && _isOnline;
            if (
                isStatus
                || RecordJson.TryParse(message.Payload, MessageJson.Default.Reply) is not { } reply
                || reply.Id != command.Id
            )
                continue;
            if (reply.Challenge is null || time.GetUtcNow() > command.Expires)
                return reply;
            (command, mustSend) = (command with { Challenge = reply.Challenge }, true);
        }
    }
}
