using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>The back-off of records that get no answer. Answers for other records do not shorten it.</summary>
internal sealed class Resends(TimeProvider time, TimeSpan firstWait, TimeSpan longestWait)
{
    private const int MostRemembered = 100_000;

    private readonly Dictionary<string, int> _misses = [];
    private (string? Run, long At)? _greeted;

    public TimeSpan WaitFor(IReadOnlyList<string> records)
    {
        int misses = _misses.Count == 0 ? 0 : records.Max(id => _misses.GetValueOrDefault(id));
        return TimeSpan.FromTicks((long)Math.Min(firstWait.Ticks * Math.Pow(2, misses), longestWait.Ticks));
    }

    public bool HasMissed(IEnumerable<string> records) => records.Any(_misses.ContainsKey);

    public void Missed(IEnumerable<string> records)
    {
        foreach (string id in records.Where(id => _misses.Count < MostRemembered || _misses.ContainsKey(id)))
            _misses[id] = _misses.GetValueOrDefault(id) + 1;
    }

    public void Answered(IEnumerable<string> records)
    {
        foreach (string id in records)
            _misses.Remove(id);
    }

    /// <summary>
    /// An empty acknowledgement says that the station is back. Version 0.1.0 also sends one for each message that it cannot
    /// read, so only the first after a long quiet counts.
    /// </summary>
    public bool IsStationBack(Ack ack)
    {
        if (ack is not { Stored.Count: 0, Refused: null or [] })
            return false;
        bool isBack = _greeted is not { } last || last.Run != ack.Run || time.GetElapsedTime(last.At) >= longestWait;
        _greeted = (ack.Run, time.GetTimestamp());
        return isBack;
    }
}
