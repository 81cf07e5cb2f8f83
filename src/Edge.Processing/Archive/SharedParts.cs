using System.Text;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Archive;

/// <summary>The sweeps and settings that looks share, read when first asked for.</summary>
/// <remarks>
/// One id gives one object for as long as it stays in use, so callers can cache by reference. Only the current file's and the
/// previous file's parts are remembered, which keeps memory flat.
/// </remarks>
internal sealed class SharedParts
{
    private readonly Dictionary<string, StoredRecord> _stored = [];
    private Dictionary<string, object> _current = [],
        _previous = [];

    public void BeginSegment()
    {
        _stored.Clear();
        (_previous, _current) = (_current, []);
    }

    public void Note(StoredRecord record) => _stored[Encoding.ASCII.GetString(record.Label)] = record;

    /// <returns>Null if the part is lost or damaged.</returns>
    public T? Find<T>(string id, SegmentReader segment)
        where T : class
    {
        object? part = _current.GetValueOrDefault(id) ?? _previous.GetValueOrDefault(id) ?? Read(id, segment);
        if (part is not null)
            _current[id] = part;
        return part as T;
    }

    private object? Read(string id, SegmentReader segment)
    {
        if (!_stored.Remove(id, out StoredRecord record))
            return null;
        try
        {
            if (record.Header.Kind == RecordKind.SharedText)
                return segment.ReadBody(record, Encoding.UTF8.GetString);
            return segment.ReadBody(record, body => SweepCodec.Decode(body)) is [Sweep only]
                ? only
                : throw new InvalidDataException("it is not one sweep");
        }
        catch (InvalidDataException damage)
        {
            segment.Warn(record.Offset, $"skipped a shared record: {damage.Message}");
            return null;
        }
    }
}
