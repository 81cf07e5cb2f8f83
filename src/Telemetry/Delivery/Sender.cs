using System.Collections.Concurrent;
using System.Security.Cryptography;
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
    private readonly Dictionary<string, (IReadOnlyList<string> Records, int Bytes, long SentAt)> _unacknowledged = [];
    private readonly Dictionary<string, int> _abandonedBytes = [];
    private readonly Resends _resends = new(options.Link.Time, options.Link.Timeout, LongestPatience);
    private readonly SizeLimits _limits = session.Limits;
    private SendingOrder _order = new(outbox);
    private int _window = options.AcknowledgedBy == Acknowledger.Broker ? BrokerWindow : FirstWindow;
    private int _burst = 1;
    private TimeSpan _patience = options.Link.Timeout;
    private long? _drainedAt;
    private Certainty _certainty;
    private string? _probe;

    /// <summary>How long there is nothing to do for, unless a record or an acknowledgement comes.</summary>
    public TimeSpan IdleTime =>
        _unacknowledged.Count > 0 ? _patience / 4
        : _order.LeastHeldBytes is not null ? options.Link.Timeout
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
            await ProbeAsync(cancellation);
            (_window, _patience) = (FirstWindow, TimeSpan.FromTicks(Math.Min(2 * _patience.Ticks, LongestPatience.Ticks)));
            _resends.Missed(_unacknowledged.Values.SelectMany(sent => sent.Records));
        }
        ReleaseHeld();
        if (isOverdue || _order.IsOutdated)
            StartOver();

        int room = Math.Min(_burst, _window - _unacknowledged.Count);
        if (room <= 0 || (!hurry && _drainedAt is { } drained && _time.GetElapsedTime(drained) < options.BatchInterval))
            return false;
        List<Message> taken = options.LowBandwidth ? TakeBatch() : _order.Take(room).ConvertAll(Alone);
        if (taken.Count == 0)
        {
            _limits.Holding(_order.LeastHeldBytes);
            return _order.IsOutdated;
        }
        List<Message> messages = Admitted(taken);
        if (messages.Count == 0)
            return true;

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
            messages.ForEach(message =>
                _unacknowledged[message.Id] = (message.Records, message.Payload.Length, _time.GetTimestamp())
            );
        return true;
    }

    private static Message Packed(List<Parcel> parcels)
    {
        // Named for its content, so that it packs to the same size at each try.
        using var content = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        parcels.ForEach(parcel => content.AppendData(parcel.Json));
        var batch = new Batch(
            Convert.ToHexStringLower(content.GetCurrentHash(), 0, 6),
            [.. parcels.Select(parcel => (parcel.Channel, parcel.Json))]
        );
        return new Message(batch.Id, Channel.Batch, batch.Pack(), parcels);
    }

    private bool IsTooLarge(Message message) => message.Payload.Length > _limits.MostBytesToStation;

    /// <summary>
    /// One that is too large for the broker is compressed, if there is a station to unpack it. That hides it from other
    /// listeners, so a mere suspicion is not enough.
    /// </summary>
    private Message Alone(Parcel parcel)
    {
        var plain = new Message(parcel.Id, parcel.Channel, parcel.Json, [parcel]);
        bool isLimited = parcel.Json.Length > _limits.AnnouncedBytes || _limits.Certainty >= Certainty.Likely;
        return IsTooLarge(plain) && isLimited && options.ExpectsStation ? Packed([parcel]) : plain;
    }

    /// <summary>Keeps back those over which the broker would end this connection and each new one.</summary>
    private List<Message> Admitted(List<Message> taken)
    {
        List<Message> admitted = [];
        List<Message> hopeless = [];
        foreach (Message message in taken)
        {
            if (_limits.Admit(message.Payload.Length))
                admitted.Add(message);
            else if (message.Parcels is not [var parcel])
                _order.PutBack(message.Parcels);
            else if (message.Payload.Length > _limits.MostHopefulBytes)
                hopeless.Add(message);
            else
                _order.Hold(parcel.Seq, message.Payload.Length);
        }
        if (hopeless.Count > 0)
        {
            _limits.Skipped(hopeless.Min(message => message.Payload.Length));
            outbox.SetAside([.. hopeless.SelectMany(message => message.Records)], _limits);
        }
        return admitted;
    }

    private void ReleaseHeld()
    {
        (Certainty before, _certainty) = (_certainty, _limits.Certainty);
        bool isNewlyJudged = before != _certainty;
        if (isNewlyJudged && before == Certainty.Certain)
            outbox.RetryRefusedNow();
        if (_order.LeastHeldBytes is not { } leastBytes)
            return;
        _limits.Holding(leastBytes);
        (int mostBytes, int mostHopefulBytes) = (_limits.MostBytesToStation, _limits.MostHopefulBytes);
        _order.Release(bytes => isNewlyJudged || bytes <= mostBytes || bytes > mostHopefulBytes);
    }

    /// <summary>Sends an empty batch. If the station answers that, the overdue messages may have been dropped for their size.</summary>
    private async Task ProbeAsync(CancellationToken cancellation)
    {
        if (_probe is not null)
            _limits.ToStation.Excuse();
        _limits.ToStation.MissedEach([
            .. _unacknowledged.Values.Where(sent => _time.GetElapsedTime(sent.SentAt) > _patience).Select(sent => sent.Bytes),
        ]);
        Message empty = Packed([]);
        _probe = empty.Id;
        await session.PublishAsync(Topics.Of(node, empty.Channel), empty.Payload, cancellation);
    }

    private List<Message> TakeBatch()
    {
        List<Parcel> parcels = _order.Take(MostRecordsInBatch);
        _drainedAt = parcels.Count < MostRecordsInBatch ? _time.GetTimestamp() : null;
        if (parcels.Count == 0)
            return [];
        Message batch = Packed(parcels);

        // Records that have been missed before are not risked in a trial, since each miss doubles their wait.
        int mostBytes = Math.Min(
            _limits.MostBytesToStation,
            _resends.HasMissed(batch.Records) ? _limits.ToStation.MostUsualBytes : int.MaxValue
        );
        while (batch.Payload.Length > mostBytes && parcels.Count > 1)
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
            if (_resends.IsStationBack(ack))
            {
                isStationBack = true;
                _limits.ToStation.Excuse();
            }

            // A late answer shows as well as a prompt one that its size passes. A refusal may be of a compressed copy.
            foreach (string? id in ack.Stored)
            {
                if (id is not null && _abandonedBytes.Remove(id, out int bytes))
                    _limits.ToStation.Passed(bytes);
            }
            stored.AddRange(ack.Stored.SelectMany(TakeAnswer));
            refused.AddRange(ack.Refused?.SelectMany(TakeAnswer) ?? []);
        }
        _resends.Answered(stored.Concat(refused));
        if (stored.Count + refused.Count > 0)
            outbox.Settle(stored, refused);
        if (isStationBack && _unacknowledged.Count > 0)
            StartOver();
    }

    /// <returns>The records that an answer with this id is for.</returns>
    private IReadOnlyList<string> TakeAnswer(string? id)
    {
        if (id is null)
            return [];
        if (id == _probe)
        {
            _probe = null;
            _limits.ToStation.Passed(0);
            return [];
        }
        if (!_unacknowledged.Remove(id, out var sent))
            return [id];
        _limits.ToStation.Passed(sent.Bytes);
        return sent.Records;
    }

    private void StartOver()
    {
        if (_abandonedBytes.Count > MostWindow)
            _abandonedBytes.Clear();
        foreach ((string id, var sent) in _unacknowledged)
            _abandonedBytes[id] = sent.Bytes;
        _unacknowledged.Clear();
        (_order, _drainedAt) = (new SendingOrder(outbox), null);
    }

    private sealed record Message(string Id, Channel Channel, byte[] Payload, IReadOnlyList<Parcel> Parcels)
    {
        public IReadOnlyList<string> Records { get; } = [.. Parcels.Select(parcel => parcel.Id)];
    }
}
