using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station;

internal static class RecordTime
{
    public static long TimeMs(this NodeRecord record) =>
        record.Time?.ToUnixTimeMilliseconds() ?? throw new ArgumentException($"Record {record.Id} has no time.");

    public static bool IsUndated(this NodeRecord record) => record.Flags.Contains(Flag.ClockUnset);
}
