namespace SnowRadar.Edge.Scheduling;

/// <summary>A run of slots that passed without a scan.</summary>
internal readonly record struct MissedSlots(int Count, DateTimeOffset First, DateTimeOffset Last);

/// <summary>Hands out each slot of a cadence once, as a scan that is due or as one that was missed.</summary>
/// <remarks>Missed slots are never made up for: a burst of scans would only measure the same snow.</remarks>
internal sealed class Scheduler
{
    // Bounds the counting after a clock has jumped by years.
    private const int MostSlotsCounted = 1_000_000;

    private static readonly TimeSpan MostLateness = TimeSpan.FromMinutes(15);

    private (TimeSpan Uptime, TimeSpan Period)? _lastTaken;
    private readonly DateTimeOffset _startedAt;
    private DateTimeOffset? _unaccountedFrom,
        _changedAt;

    /// <param name="cadence">Null scans only on demand.</param>
    /// <param name="accountedUntil">The last slot that an earlier run accounted for.</param>
    /// <param name="now">The start of this run.</param>
    public Scheduler(Cadence? cadence, DateTimeOffset? accountedUntil, Moment now)
    {
        (Cadence, _startedAt) = (cadence, now.Time);
        DateTimeOffset justBefore = now.Time.AddTicks(-1);
        AccountedUntil = accountedUntil ?? (now.IsTrusted ? justBefore : null);
        Next = cadence?.After(accountedUntil <= now.Time ? accountedUntil.Value : justBefore);
    }

    public Cadence? Cadence { get; private set; }

    public DateTimeOffset? Next { get; private set; }

    /// <summary>Every slot up to here has been handed out. Null until the clock has once been trusted.</summary>
    public DateTimeOffset? AccountedUntil { get; private set; }

    /// <summary>The first slot that is still owed a result. A new cadence or a clock step starts afresh.</summary>
    public DateTimeOffset? DueAfter(DateTimeOffset? lastScan) =>
        Cadence?.After(new[] { lastScan, _changedAt }.Max() ?? _startedAt);

    public void Change(Cadence? cadence, Moment now)
    {
        (Cadence, _changedAt) = (cadence, now.Time);
        Next = cadence?.After(now.Time);
        _unaccountedFrom = null;
        Account(now.Time, now);
    }

    /// <summary>Finds the schedule again after a clock step, no sooner than half a period after the last scan.</summary>
    public void Realign(Moment now)
    {
        if (Cadence is null)
            return;
        _changedAt = now.Time;
        DateTimeOffset earliest = now.Time - Lateness(now.Time);
        if (_lastTaken is var (uptime, period))
        {
            DateTimeOffset rested = now.Time - (now.Uptime - uptime) + period / 2;
            if (rested > earliest)
                earliest = rested;
        }

        _unaccountedFrom ??= Next;
        Next = Cadence.After(earliest);
    }

    /// <summary>Gives up the slots that are too late to scan or that a clock step has passed over.</summary>
    public MissedSlots? TakeMissed(Moment now)
    {
        if (Cadence is null || Next is not { } next)
            return null;
        DateTimeOffset? slot = _unaccountedFrom ?? next;
        if (next <= now.Time && now.Time - next >= Lateness(now.Time))
            Next = Cadence.After(now.Time - Lateness(now.Time));

        // Slots on a clock that read 1970 were never real, and those before a step backwards were already accounted for.
        if (_unaccountedFrom is not null && slot < Next)
            slot =
                AccountedUntil is not { } until ? null
                : until >= slot ? Cadence.After(until)
                : slot;
        _unaccountedFrom = null;

        MissedSlots? missed = null;
        for (int count = 1; slot < Next && count <= MostSlotsCounted; count++, slot = Cadence.After(slot.Value))
            missed = new MissedSlots(count, missed?.First ?? slot.Value, slot.Value);
        if (missed is { } slots)
            Account(slots.Last, now);
        return missed;
    }

    /// <returns>The slot to scan now, if there is one. Call <see cref="TakeMissed"/> first.</returns>
    public DateTimeOffset? TakeDue(Moment now)
    {
        if (Cadence is null || Next is not { } slot || slot > now.Time)
            return null;
        Next = Cadence.After(slot);
        _lastTaken = (now.Uptime, (Next ?? slot) - slot);
        Account(slot, now);
        return slot;
    }

    private void Account(DateTimeOffset until, Moment now)
    {
        if (now.IsTrusted || until > AccountedUntil)
            AccountedUntil = until;
    }

    // How late a scan may start and still stand for its slot.
    private TimeSpan Lateness(DateTimeOffset now)
    {
        DateTimeOffset? first = Cadence!.After(now);
        TimeSpan? halfPeriod = first is null ? null : (Cadence.After(first.Value) - first) / 2;
        return halfPeriod < MostLateness ? halfPeriod.Value : MostLateness;
    }
}
