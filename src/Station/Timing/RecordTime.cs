using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Timing;

internal static class RecordTime
{
    public static long TimeMs(this NodeRecord record) =>
        record.Time?.ToUnixTimeMilliseconds() ?? throw new ArgumentException($"Record {record.Id} has no time.");

    public static bool IsUndated(this NodeRecord record) => record.Flags.Contains(Flag.ClockUnset);

    /// <summary>The start of the span of that width in which the time falls.</summary>
    public static long StartOf(long timeMs, long widthMs) => timeMs - (((timeMs % widthMs) + widthMs) % widthMs);
}
