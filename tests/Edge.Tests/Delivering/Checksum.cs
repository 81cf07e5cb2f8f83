using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Delivering;

/// <summary>Stands for a set of records in any order, where keeping them would hide a leak in the heap.</summary>
internal readonly record struct Checksum(long Count, long Sum)
{
    public Checksum Plus(NodeRecord record) =>
        new(Count + 1, Sum + HashCode.Combine(record.Id, record.UptimeS, (record as ResultRecord)?.Sigma0VvDb));
}
