using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Seasons;

/// <summary>An event, before it has a time and a place.</summary>
internal sealed record News(string Kind, string Message, Severity Severity = Severity.Info, DateTimeOffset? From = null)
{
    /// <summary>Its id follows from the result's, so that a scan which is done twice is told of once.</summary>
    public EventRecord At(ResultRecord result) =>
        new()
        {
            Id = Fingerprint.IdOf($"{result.Id}\n{Kind}\n{Message}"),
            Node = result.Node,
            Time = result.Time,
            Severity = Severity,
            Kind = Kind,
            Message = result.Radar is null ? Message : $"Radar {result.Radar}: {Message}",
            Scan = result.Scan,
            Device = result.Radar,
            From = From,
            BootId = result.BootId,
            UptimeS = result.UptimeS,
            Flags = result.Flags.Contains(Flag.ClockUnset) ? [Flag.ClockUnset] : [],
        };
}
