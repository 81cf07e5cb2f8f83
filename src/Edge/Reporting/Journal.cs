using System.Globalization;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Reporting;

/// <summary>Stamps what the node reports with who and when, and hands it to the outbox.</summary>
internal sealed class Journal(string node, string bootId, NodeClock clock, Random chance, IOutbox outbox)
{
    private readonly Dictionary<string, long> _errors = [];

    public long Backlog => outbox.Backlog;

    /// <summary>Faults since the start, by device.</summary>
    public IReadOnlyDictionary<string, long> Errors => _errors;

    public void Commit(params IReadOnlyList<NodeRecord> records) => outbox.Commit(records);

    public HealthRecord WithDelivery(HealthRecord health) => outbox.WithDelivery(health);

    public void Say(Severity severity, string kind, string message, string? scan = null) =>
        Commit(Event(severity, kind, message) with { Scan = scan });

    public void Fault(string device, string kind, string message, string? scan = null)
    {
        CountError(device);
        Commit(Event(Severity.Error, kind, message) with { Scan = scan, Device = device });
    }

    public void CountError(string device) => _errors[device] = _errors.GetValueOrDefault(device) + 1;

    public EventRecord Event(Severity severity, string kind, string message) =>
        Stamp(
            new EventRecord
            {
                Id = "",
                Severity = severity,
                Kind = kind,
                Message = message,
            }
        );

    public T Stamp<T>(T record)
        where T : NodeRecord
    {
        LookStamp now = Now();
        return (T)(
            record with
            {
                Id = RandomName(16),
                Node = now.Node,
                Time = now.Time,
                BootId = now.BootId,
                UptimeS = now.UptimeS,
                Flags = now.Flags,
            }
        );
    }

    public LookStamp Now()
    {
        Moment now = clock.Read();
        return new LookStamp
        {
            Node = node,
            Time = DateTimeOffset.FromUnixTimeMilliseconds(now.Time.ToUnixTimeMilliseconds()),
            BootId = bootId,
            UptimeS = Math.Round(now.Uptime.TotalSeconds, 3),
            Flags = now.IsTrusted ? [] : [Flag.ClockUnset],
        };
    }

    /// <summary>
    /// It begins with its slot, for people. The rest keeps it unique when the clock repeats or the card is re-imaged.
    /// </summary>
    public string NameScan(DateTimeOffset slot) =>
        string.Create(CultureInfo.InvariantCulture, $"{slot.UtcDateTime:yyyyMMdd'T'HHmmss'Z'}-{RandomName(4)}");

    private string RandomName(int bytes)
    {
        Span<byte> random = stackalloc byte[bytes];
        chance.NextBytes(random);
        return Convert.ToHexStringLower(random);
    }
}
