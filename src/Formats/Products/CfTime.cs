using static System.FormattableString;

namespace SnowRadar.Formats.Products;

/// <summary>
/// Counts times in whole numbers. Readers multiply them out to nanoseconds in a double, which is exact for Unix seconds, but
/// for finer units only from a near origin. A time that came back a little off could not be selected.
/// </summary>
internal sealed class CfTime
{
    private readonly DateTimeOffset _origin = DateTimeOffset.UnixEpoch;
    private readonly long _unitTicks = TimeSpan.TicksPerSecond;
    private readonly string _unit = "seconds";

    public CfTime(IReadOnlyCollection<DateTimeOffset> times)
    {
        if (times.All(time => time.Ticks % _unitTicks == 0))
            return;
        _origin = new DateTimeOffset(times.Min().UtcDateTime.Date, TimeSpan.Zero);
        (_unit, _unitTicks) = times.All(time => time.Ticks % TimeSpan.TicksPerMillisecond == 0)
            ? ("milliseconds", TimeSpan.TicksPerMillisecond)
            : ("microseconds", TimeSpan.TicksPerMicrosecond);
    }

    public string Units => Invariant($"{_unit} since {_origin:yyyy-MM-dd} 00:00:00 UTC");

    public double CountOf(DateTimeOffset time) => (time - _origin).Ticks / _unitTicks;
}
