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

    public List<Parcel> Take(int count)
    {
        List<Parcel> parcels = [];
        while (parcels.Count < count && _first.TryDequeue(out Parcel? parcel))
            parcels.Add(parcel);
        Fill(parcels, count, ref _liveAt, long.MaxValue);
        Fill(parcels, count, ref _backlogAt, _backlogEnd);
        return parcels;
    }

    /// <summary>They are the next to be taken.</summary>
    public void PutBack(IEnumerable<Parcel> parcels) => _first = new Queue<Parcel>(parcels.Concat(_first));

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
