using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>
/// One pass through the outbox: the newest state, then whatever is committed meanwhile, then the backlog, oldest first.
/// </summary>
internal sealed class SendingOrder
{
    private readonly Outbox _outbox;
    private readonly int _generation;
    private readonly Queue<Parcel> _newest;
    private readonly HashSet<long> _sentEarly;
    private readonly long _backlogEnd;
    private long _backlogAt,
        _liveAt;

    public SendingOrder(Outbox outbox)
    {
        _outbox = outbox;
        (_generation, _backlogEnd, _newest) = outbox.Read(table =>
            (outbox.Generation, table.LastSeq, new Queue<Parcel>(table.ReadNewest()))
        );
        _sentEarly = [.. _newest.Select(parcel => parcel.Seq)];
        _liveAt = _backlogEnd;
    }

    public bool IsOutdated => _generation != _outbox.Generation;

    public List<Parcel> Take(int count)
    {
        List<Parcel> parcels = [];
        while (parcels.Count < count && _newest.TryDequeue(out Parcel? parcel))
            parcels.Add(parcel);
        Fill(parcels, count, ref _liveAt, long.MaxValue);
        Fill(parcels, count, ref _backlogAt, _backlogEnd);
        return parcels;
    }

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
