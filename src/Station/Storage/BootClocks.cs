using SnowRadar.Shared;
using SnowRadar.Station.Timing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>Works out the time of records from before a node's clock was set: boot time plus uptime.</summary>
/// <remarks>Any trusted record of the same boot gives the boot time, whether it arrives before or after them.</remarks>
internal sealed class BootClocks(Database database, DateTimeOffset now)
{
    private const double LongestUptimeS = 20 * 365.25 * 86_400;

    private readonly Dictionary<(string Node, string BootId), long?> _startMs = [];

    /// <summary>The boots whose start became known through <see cref="LearnFrom"/>.</summary>
    public List<(string Node, string BootId)> NewlyDated { get; } = [];

    public void LearnFrom(NodeRecord record)
    {
        if (record.IsUndated() || BootOf(record) is not { } boot || StartMsOf(boot) is not null)
            return;

        long startMs = record.TimeMs() - UptimeMs(record);
        database.Execute("INSERT INTO boots VALUES (?1, ?2, ?3)", boot.Node, boot.BootId, startMs);
        _startMs[boot] = startMs;
        NewlyDated.Add(boot);
    }

    /// <returns>Null if the record needs no new time, or if none can be worked out yet.</returns>
    public NodeRecord? Redate(NodeRecord record)
    {
        if (!record.IsUndated() || BootOf(record) is not { } boot || StartMsOf(boot) is not { } startMs)
            return null;

        long timeMs = startMs + UptimeMs(record);
        if (timeMs < 0 || timeMs > now.AddDays(1).ToUnixTimeMilliseconds())
            return null;

        // A health record's other times came from the same wrong clock.
        if (record is HealthRecord health)
            record = health with { LastScanTime = null, NextScanTime = null };
        return record with
        {
            Time = DateTimeOffset.FromUnixTimeMilliseconds(timeMs),
            Flags = [.. record.Flags.Select(flag => flag == Flag.ClockUnset ? Flag.Redated : flag)],
        };
    }

    private static (string Node, string BootId)? BootOf(NodeRecord record) =>
        record is { Node: { } node, BootId: { } bootId, UptimeS: >= 0 and <= LongestUptimeS } ? (node, bootId) : null;

    private static long UptimeMs(NodeRecord record) => (long)Math.Round(record.UptimeS!.Value * 1000);

    private long? StartMsOf((string Node, string BootId) boot) =>
        _startMs.TryGetValue(boot, out long? startMs)
            ? startMs
            : _startMs[boot] = database.Number(
                "SELECT start_ms FROM boots WHERE node = ?1 AND boot_id = ?2",
                boot.Node,
                boot.BootId
            );
}
