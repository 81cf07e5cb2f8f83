using System.Collections.Concurrent;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>Sends the outbox over one connection, with no more unacknowledged than the station's window allows.</summary>
internal sealed class Sender(
    string node,
    DeliveryOptions options,
    Outbox outbox,
    BrokerSession session,
    ConcurrentQueue<Ack> acks
)
{
    // Until the station has spoken. A thousand nodes that return together then still fit a broker's usual queue.
    private const int FirstWindow = 1,
        MostWindow = 1000,
        BrokerWindow = 100;
    private const int MostRecordsInBatch = 64;

    private static readonly TimeSpan LongestPatience = TimeSpan.FromMinutes(15);

    private readonly TimeProvider _time = options.Link.Time;
    private readonly Dictionary<string, (IReadOnlyList<string> Records, long SentAt)> _unacknowledged = [];
    private readonly Resends _resends = new(options.Link.Time, options.Link.Timeout, LongestPatience);
    private SendingOrder _order = new(outbox);
    private int _window = options.AcknowledgedBy == Acknowledger.Broker ? BrokerWindow : FirstWindow;
    private int _burst = 1;
    private TimeSpan _patience = options.Link.Timeout;
    private long? _drainedAt;

    /// <summary>How long there is nothing to do for, unless a record or an acknowledgement comes.</summary>
    public TimeSpan IdleTime =>
        _unacknowledged.Count > 0 ? _patience / 4
        : options.LowBandwidth ? options.BatchInterval / 4
        : LongestPatience;

    /// <param name="hurry">Sends a batch without waiting for its interval.</param>
    /// <returns>Whether anything was sent, so that there may be more.</returns>
    public async Task<bool> SendSomeAsync(bool hurry, CancellationToken cancellation)
    {
        TakeAcks();
        bool isOverdue = _unacknowledged.Values.Any(sent =>
            _time.GetElapsedTime(sent.SentAt) is var age && age > _patience && age > _resends.WaitFor(sent.Records)
        );
        if (isOverdue)
        {
            (_window, _patience) = (FirstWindow, TimeSpan.FromTicks(Math.Min(2 * _patience.Ticks, LongestPatience.Ticks)));
            _resends.Missed(_unacknowledged.Values.SelectMany(sent => sent.Records));
        }
        if (isOverdue || _order.IsOutdated)
            StartOver();

        int room = Math.Min(_burst, _window - _unacknowledged.Count);
        if (room <= 0 || (!hurry && _drainedAt is { } drained && _time.GetElapsedTime(drained) < options.BatchInterval))
            return false;
        List<Message> messages = options.LowBandwidth ? TakeBatch() : _order.Take(room).ConvertAll(Alone);
        if (messages.Count == 0)
            return _order.IsOutdated;

        // The broker would end the connection over such a one, and again on each new connection, so nothing behind it would pass.
        if (messages.FindAll(IsTooLarge) is [_, ..] tooLarge)
        {
            outbox.SetAside([.. tooLarge.SelectMany(message => message.Records)], session.MostPayloadBytes);
            messages.RemoveAll(IsTooLarge);
            if (messages.Count == 0)
                return true;
        }

        // On a slow link a large burst would hold up the keep-alive, so bursts grow only while they pass quickly.
        long began = _time.GetTimestamp();
        await Task.WhenAll(
            messages.Select(message => session.PublishAsync(Topics.Of(node, message.Channel), message.Payload, cancellation))
        );
        _burst = Math.Clamp(
            _time.GetElapsedTime(began) < options.Link.Timeout / 8 ? 2 * Math.Max(_burst / 2, messages.Count) : _burst / 2,
            1,
            MostWindow / 4
        );
        if (options.AcknowledgedBy == Acknowledger.Broker)
            outbox.Settle([.. messages.SelectMany(message => message.Records)], []);
        else
            messages.ForEach(message => _unacknowledged[message.Id] = (message.Records, _time.GetTimestamp()));
        return true;
    }

    private static Message Packed(List<Parcel> parcels)
    {
        var batch = new Batch(Guid.NewGuid().ToString("N")[..12], [.. parcels.Select(parcel => (parcel.Channel, parcel.Json))]);
        return new Message(batch.Id, Channel.Batch, batch.Pack(), [.. parcels.Select(parcel => parcel.Id)]);
    }

    private bool IsTooLarge(Message message) => message.Payload.Length > session.MostPayloadBytes;

    /// <summary>One that is too large for the broker is compressed, if there is a station to unpack it.</summary>
    private Message Alone(Parcel parcel)
    {
        var plain = new Message(parcel.Id, parcel.Channel, parcel.Json, [parcel.Id]);
        return IsTooLarge(plain) && options.ExpectsStation ? Packed([parcel]) : plain;
    }

    private List<Message> TakeBatch()
    {
        List<Parcel> parcels = _order.Take(MostRecordsInBatch);
        _drainedAt = parcels.Count < MostRecordsInBatch ? _time.GetTimestamp() : null;
        if (parcels.Count == 0)
            return [];
        Message batch = Packed(parcels);
        while (IsTooLarge(batch) && parcels.Count > 1)
        {
            int half = parcels.Count / 2;
            _order.PutBack(parcels[half..]);
            (parcels, _drainedAt) = (parcels[..half], null);
            batch = Packed(parcels);
        }
        return [batch];
    }

    private void TakeAcks()
    {
        List<string> stored = [],
            refused = [];
        bool isStationBack = false;
        while (acks.TryDequeue(out Ack? ack))
        {
            (_window, _patience) = (Math.Clamp(ack.Window, 1, MostWindow), options.Link.Timeout);
            isStationBack |= _resends.IsStationBack(ack);
            stored.AddRange(ack.Stored.SelectMany(RecordsOf));
            refused.AddRange(ack.Refused?.SelectMany(RecordsOf) ?? []);
        }
        _resends.Answered(stored.Concat(refused));
        if (stored.Count + refused.Count > 0)
            outbox.Settle(stored, refused);
        if (isStationBack && _unacknowledged.Count > 0)
            StartOver();

        IEnumerable<string> RecordsOf(string? id) =>
            id is null ? []
            : _unacknowledged.Remove(id, out var sent) ? sent.Records
            : [id];
    }

    private void StartOver()
    {
        _unacknowledged.Clear();
        (_order, _drainedAt) = (new SendingOrder(outbox), null);
    }

    private sealed record Message(string Id, Channel Channel, byte[] Payload, IReadOnlyList<string> Records);
}
