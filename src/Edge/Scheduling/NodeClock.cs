namespace SnowRadar.Edge.Scheduling;

/// <param name="Time">The node's best knowledge of UTC.</param>
/// <param name="Uptime">Since boot. It never steps, so a wrong time can be put right from it.</param>
/// <param name="IsTrusted">Whether anything vouches for the time.</param>
internal readonly record struct Moment(DateTimeOffset Time, TimeSpan Uptime, bool IsTrusted);

/// <summary>The time, whether it can be trusted, and whether it has stepped.</summary>
/// <remarks>The node may not set the system clock, so it follows GPS by keeping a correction of its own.</remarks>
internal sealed class NodeClock
{
    // An NMEA sentence arrives up to a second or two after the time that it names.
    private static readonly TimeSpan SmallestStep = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private readonly long _bootTimestamp;
    private readonly Func<bool> _isSystemClockRight;
    private DateTimeOffset _systemBootTime;
    private TimeSpan? _gpsCorrection;
    private TimeSpan _untakenStep;
    private bool _isTrusted;

    public NodeClock(TimeProvider time, long bootTimestamp, Func<bool> isSystemClockRight)
    {
        _time = time;
        _bootTimestamp = bootTimestamp;
        _isSystemClockRight = isSystemClockRight;
        _systemBootTime = time.GetUtcNow() - time.GetElapsedTime(bootTimestamp);
    }

    /// <summary>The link reads the time too, from its own thread.</summary>
    public Moment Read()
    {
        using Lock.Scope held = _lock.EnterScope();
        TimeSpan uptime = _time.GetElapsedTime(_bootTimestamp);
        DateTimeOffset systemTime = _time.GetUtcNow();
        TimeSpan step = systemTime - uptime - _systemBootTime;
        _systemBootTime += step;
        if (step.Duration() >= SmallestStep)
        {
            // Trust outlasts a lost network, since the crystal keeps time, but not a step that nothing vouches for.
            _untakenStep += step;
            if (_gpsCorrection is { } correction)
                Correct(correction - step);
            else
                _isTrusted = false;
        }

        if (_isSystemClockRight())
        {
            _isTrusted = true;
            Correct(null);
        }

        return new Moment(systemTime + (_gpsCorrection ?? TimeSpan.Zero), uptime, _isTrusted);
    }

    /// <param name="offset">GPS time minus the system clock, just measured.</param>
    public void FollowGps(TimeSpan offset)
    {
        using Lock.Scope held = _lock.EnterScope();
        Read();
        if (_isSystemClockRight())
            return;
        _isTrusted = true;
        TimeSpan correction = _gpsCorrection ?? TimeSpan.Zero;
        Correct((offset - correction).Duration() >= SmallestStep ? offset : correction);
    }

    /// <returns>How far the time has stepped since the last call, if it has.</returns>
    public TimeSpan? TakeStep()
    {
        using Lock.Scope held = _lock.EnterScope();
        TimeSpan step = _untakenStep;
        _untakenStep = TimeSpan.Zero;
        return step.Duration() >= SmallestStep ? step : null;
    }

    private void Correct(TimeSpan? correction)
    {
        _untakenStep += (correction ?? TimeSpan.Zero) - (_gpsCorrection ?? TimeSpan.Zero);
        _gpsCorrection = correction;
    }
}
