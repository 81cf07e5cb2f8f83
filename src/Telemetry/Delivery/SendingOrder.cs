using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>
/// One pass through the outbox: the newest state, then whatever is committed meanwhile, then the backlog, oldest first.
/// </summary>
internal sealed class SendingOrder
{
    private readonly Outbox _outbox;
    private readonly int _generation;
    private readonly HashSet<long> _sentEarly;
    private readonly long _backlogEnd;
    private readonly List<(long Seq, int Bytes)> _held = [];
    private readonly Queue<long> _released = [];
    private Queue<Parcel> _first;
    private long _backlogAt,
        _liveAt;

    public SendingOrder(Outbox outbox)
    {
        _outbox = outbox;
        (_generation, _backlogEnd, _first) = outbox.Read(table =>
            (outbox.Generation, table.LastSeq, new Queue<Parcel>(table.ReadNewest()))
        );
        _sentEarly = [.. _first.Select(parcel => parcel.Seq)];
        _liveAt = _backlogEnd;
    }

    public bool IsOutdated => _generation != _outbox.Generation;

    /// <summary>Null if none is held.</summary>
    public int? LeastHeldBytes => _held.Min(each => (int?)each.Bytes);

    public List<Parcel> Take(int count)
    {
        List<Parcel> parcels = [];
        while (parcels.Count < count && _first.TryDequeue(out Parcel? parcel))
            parcels.Add(parcel);
        Fill(parcels, count, ref _liveAt, long.MaxValue);
        while (parcels.Count < count && _released.TryDequeue(out long seq))
            parcels.AddRange(_outbox.Read(table => table.Read(seq - 1, seq, 1)));
        Fill(parcels, count, ref _backlogAt, _backlogEnd);
        return parcels;
    }

    /// <summary>They are the next to be taken.</summary>
    public void PutBack(IEnumerable<Parcel> parcels) => _first = new Queue<Parcel>(parcels.Concat(_first));

    /// <summary>Passes over one that may be too large, until it is released.</summary>
    public void Hold(long seq, int bytes) => _held.Add((seq, bytes));

    public void Release(Func<int, bool> takesBytes) =>
        _held.RemoveAll(each =>
        {
            bool isTaken = takesBytes(each.Bytes);
            if (isTaken)
                _released.Enqueue(each.Seq);
            return isTaken;
        });

    private void Fill(List<Parcel> parcels, int count, ref long at, long end)
    {
        while (
            parcels.Count < count
            && at is var after
            && _outbox.Read(table => table.Read(after, end, count - parcels.Count)) is [.., var last] found
        )
        {
            parcels.AddRange(found.Where(parcel => !_sentEarly.Contains(parcel.Seq)));
            at = last.Seq;
        }
    }
}
