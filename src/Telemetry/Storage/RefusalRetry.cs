namespace SnowRadar.Telemetry.Storage;

/// <summary>Paces the tries of refused records: the first is at once, and each that fails doubles the wait.</summary>
internal sealed class RefusalRetry(TimeProvider time)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMinutes(1),
        LongestWait = TimeSpan.FromHours(12);

    private TimeSpan _wait;
    private long _triedAt;

    public bool TryNow()
    {
        if (_wait > TimeSpan.Zero && time.GetElapsedTime(_triedAt) < _wait)
            return false;
        _wait = TimeSpan.FromTicks(Math.Clamp(2 * _wait.Ticks, FirstWait.Ticks, LongestWait.Ticks));
        _triedAt = time.GetTimestamp();
        return true;
    }

    public void Reset() => _wait = TimeSpan.Zero;
}
