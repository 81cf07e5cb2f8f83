using System.Diagnostics.CodeAnalysis;
using Cronos;
using SnowRadar.Formats.Text;

namespace SnowRadar.Edge.Scheduling;

/// <summary>When scans are due, in UTC: at whole multiples of an interval, or by a cron expression.</summary>
public sealed class Cadence
{
    public static readonly TimeSpan Shortest = TimeSpan.FromSeconds(1),
        Longest = TimeSpan.FromDays(366);

    private readonly CronExpression? _expression;

    private Cadence(TimeSpan? interval, string? cron, CronExpression? expression) =>
        (Interval, Cron, _expression) = (interval, cron, expression);

    public TimeSpan? Interval { get; }

    public string? Cron { get; }

    public static Cadence Every(TimeSpan interval) =>
        interval >= Shortest && interval <= Longest
            ? new Cadence(interval, null, null)
            : throw new ArgumentOutOfRangeException(nameof(interval));

    /// <summary>From a cron expression if there is one, else from an interval.</summary>
    public static bool TryCreate(double? intervalS, string? cron, [NotNullWhen(true)] out Cadence? cadence, out string problem)
    {
        problem = cron is null
            ? "the interval must be from 1 s to a year."
            : $"{Wording.Quoted(cron)} is not a cron expression of five fields that ever comes due, such as \"0 */3 * * *\".";
        cadence = cron is null
            ? intervalS >= Shortest.TotalSeconds && intervalS <= Longest.TotalSeconds
                ? Every(TimeSpan.FromSeconds(intervalS.Value))
                : null
            : CronExpression.TryParse(cron, out CronExpression? expression)
                ? new Cadence(null, cron, expression)
                : null;
        if (cadence?.After(DateTimeOffset.UnixEpoch) is null)
            cadence = null;
        return cadence is not null;
    }

    /// <summary>The first slot that is later than <paramref name="time"/>.</summary>
    public DateTimeOffset? After(DateTimeOffset time)
    {
        if (Interval is not { Ticks: var ticks })
            return _expression!.GetNextOccurrence(time, TimeZoneInfo.Utc);
        long intoSlot = ((time - DateTimeOffset.UnixEpoch).Ticks % ticks + ticks) % ticks;
        return time.ToUniversalTime().AddTicks(ticks - intoSlot);
    }

    public override string ToString() =>
        Interval is { } interval ? $"every {DurationText.Format(interval)}" : $"by cron \"{Cron}\"";
}
