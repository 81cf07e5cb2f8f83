using System.Diagnostics;

namespace SnowRadar.Simulation;

/// <summary>A clock that jumps to the next timer whenever nothing is left to run, so a winter passes in seconds.</summary>
/// <remarks>
/// Everything started inside <see cref="Run(Func{Task})"/> runs on the caller's thread, in an order that is the same every
/// time. That holds only while no work reaches the thread pool, so work that comes back from there stops the run.
/// </remarks>
/// <param name="start">What the wall clock shows at first.</param>
public sealed class VirtualTime(DateTimeOffset start) : TimeProvider
{
    // How long work on another thread gets to show itself before an idle loop is called hung.
    private static readonly TimeSpan StrayAllowance = TimeSpan.FromMilliseconds(200);

    private readonly object _gate = new();
    private readonly Queue<(SendOrPostCallback Callback, object? State)> _runnable = new();
    private readonly SortedSet<Alarm> _alarms = new(Comparer<Alarm>.Create((a, b) => a.Turn.CompareTo(b.Turn)));
    private long _alarmsSet;
    private long _nowTicks;
    private long _wallOffsetTicks = start.UtcTicks;
    private int _loopThread;
    private string? _stray;

    /// <summary>Starts the wall clock at the beginning of a winter, 2025-11-01 00:00 UTC.</summary>
    public VirtualTime()
        : this(new DateTimeOffset(2025, 11, 1, 0, 0, 0, TimeSpan.Zero)) { }

    /// <summary>The time that has really passed, whatever the wall clock says.</summary>
    public TimeSpan Elapsed => TimeSpan.FromTicks(GetTimestamp());

    /// <summary>A run that is still going when <see cref="Elapsed"/> passes this has hung.</summary>
    public TimeSpan Limit { get; init; } = TimeSpan.MaxValue;

    /// <summary>Lets other threads hand in work, as a real network does. Such a run is not repeatable.</summary>
    public bool SharesWithOtherThreads { get; init; }

    /// <summary>Virtual seconds for each real second spent waiting. Infinite, the default, never waits.</summary>
    public double Speed { get; set; } = double.PositiveInfinity;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override TimeZoneInfo LocalTimeZone => TimeZoneInfo.Utc;

    public override long GetTimestamp() => Volatile.Read(ref _nowTicks);

    public override DateTimeOffset GetUtcNow() => new(GetTimestamp() + Volatile.Read(ref _wallOffsetTicks), TimeSpan.Zero);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(this, callback, state);
        alarm.Change(dueTime, period);
        return alarm;
    }

    /// <summary>Sets the wall clock forwards or back, as NTP does. Timers and timestamps take no notice.</summary>
    public void StepWallClock(TimeSpan step) => Interlocked.Add(ref _wallOffsetTicks, step.Ticks);

    /// <summary>Passes time while the caller keeps the thread, as in a spin wait.</summary>
    /// <remarks>Timers that fall due fire, so deadlines cancel. What awaits them runs when the caller next yields.</remarks>
    public void Advance(TimeSpan duration)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(duration, TimeSpan.Zero);
        long untilTicks = _nowTicks + duration.Ticks;
        while (TakeAlarm(untilTicks) is { } alarm)
            alarm.Ring();
        MoveTo(untilTicks);
    }

    /// <inheritdoc cref="Run(Func{Task})"/>
    public T Run<T>(Func<Task<T>> work)
    {
        Task<T>? task = null;
        Run(() => (Task)(task = work()));
        return task!.Result;
    }

    /// <summary>Runs <paramref name="work"/>, and all that it starts, until it ends.</summary>
    /// <exception cref="InvalidOperationException">It hung, or part of it ran on another thread.</exception>
    public void Run(Func<Task> work)
    {
        SynchronizationContext? outer = SynchronizationContext.Current;
        _loopThread = Environment.CurrentManagedThreadId;
        SynchronizationContext.SetSynchronizationContext(new LoopContext(this));
        try
        {
            Task task = EndOnLoopAsync(work);
            while (!task.IsCompleted)
                Step();
            task.GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
        }

        static async Task EndOnLoopAsync(Func<Task> work) => await work();
    }

    private void Step()
    {
        (SendOrPostCallback? Callback, object? State) next;
        Alarm? alarm = null;
        lock (_gate)
        {
            if (_stray is not null)
                throw new InvalidOperationException($"Work left virtual time for another thread:\n{_stray}");
            if (_runnable.TryDequeue(out var runnable))
                next = runnable;
            else
                (next, alarm) = (default, WaitForAlarm());
        }
        next.Callback?.Invoke(next.State);
        alarm?.Ring();
        if (Elapsed > Limit)
            throw new InvalidOperationException($"Hung: still running after {Limit} of virtual time.");
    }

    /// <returns>Null if work came from another thread first.</returns>
    private Alarm? WaitForAlarm()
    {
        if (_alarms.Min is not { } first)
        {
            if (Monitor.Wait(_gate, SharesWithOtherThreads ? Timeout.InfiniteTimeSpan : StrayAllowance))
                return null;
            throw new InvalidOperationException($"Hung after {Elapsed} of virtual time: nothing can run and no timer is set.");
        }

        long dueTicks = first.Turn.DueTicks;
        double realMs = Math.Min((dueTicks - _nowTicks) / Speed / TimeSpan.TicksPerMillisecond, int.MaxValue);
        long began = Stopwatch.GetTimestamp();
        if (realMs < 1 || !Monitor.Wait(_gate, (int)realMs))
            return TakeAlarm(dueTicks);
        MoveTo((long)Math.Min(dueTicks, _nowTicks + Stopwatch.GetElapsedTime(began).Ticks * Speed));
        return null;
    }

    private Alarm? TakeAlarm(long untilTicks)
    {
        lock (_gate)
        {
            if (_alarms.Min is not { } alarm || alarm.Turn.DueTicks > untilTicks)
                return null;
            MoveTo(alarm.Turn.DueTicks);
            Set(alarm, alarm.Period > TimeSpan.Zero ? alarm.Period : Timeout.InfiniteTimeSpan);
            return alarm;
        }
    }

    private void MoveTo(long ticks) => Volatile.Write(ref _nowTicks, Math.Max(_nowTicks, ticks));

    private void Set(Alarm alarm, TimeSpan dueTime)
    {
        lock (_gate)
        {
            _alarms.Remove(alarm);
            if (dueTime == Timeout.InfiniteTimeSpan)
                return;
            alarm.Turn = (_nowTicks + dueTime.Ticks, ++_alarmsSet);
            _alarms.Add(alarm);
            WakeIfOnAnotherThread();
        }
    }

    private void Post(SendOrPostCallback callback, object? state)
    {
        lock (_gate)
        {
            _runnable.Enqueue((callback, state));
            WakeIfOnAnotherThread();
        }
    }

    private void WakeIfOnAnotherThread()
    {
        if (_loopThread == 0 || _loopThread == Environment.CurrentManagedThreadId)
            return;
        if (!SharesWithOtherThreads)
            _stray ??= Environment.StackTrace;
        Monitor.Pulse(_gate);
    }

    private sealed class LoopContext(VirtualTime time) : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state) => time.Post(d, state);

        public override SynchronizationContext CreateCopy() => this;
    }

    private sealed class Alarm(VirtualTime time, TimerCallback callback, object? state) : ITimer
    {
        private bool _disposed;

        /// <summary>Alarms due at one instant ring in the order in which they were set.</summary>
        public (long DueTicks, long Order) Turn { get; set; }

        public TimeSpan Period { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            if (dueTime != Timeout.InfiniteTimeSpan)
                ArgumentOutOfRangeException.ThrowIfLessThan(dueTime, TimeSpan.Zero);
            if (_disposed)
                return false;
            Period = period;
            time.Set(this, dueTime);
            return true;
        }

        // With no context, the base library's own continuations run here rather than on the thread pool.
        public void Ring()
        {
            SynchronizationContext? context = SynchronizationContext.Current;
            SynchronizationContext.SetSynchronizationContext(null);
            try
            {
                callback(state);
            }
            finally
            {
                SynchronizationContext.SetSynchronizationContext(context);
            }
        }

        public void Dispose()
        {
            _disposed = true;
            time.Set(this, Timeout.InfiniteTimeSpan);
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
