using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Hosting;

/// <summary>Carries commands from the link's threads to the node's loop, which alone touches devices.</summary>
internal sealed class CommandQueue(TimeProvider time)
{
    private const int MostWaiting = 16;
    private const string Busy = "The node is busy with earlier commands.",
        Overruled = "Not resumed: a pause or a park was sent after this command.";

    // Senders' clocks differ, so one that is ahead must not bar every other's resume for longer than this.
    private static readonly TimeSpan LongestOvertaking = TimeSpan.FromMinutes(10);

    private readonly Lock _lock = new();
    private readonly List<Order> _waiting = [];
    private TaskCompletionSource _arrival = new();
    private Order? _lastStop;

    /// <summary>Whether a park is waiting, for which a scan should give way.</summary>
    public bool HasPark
    {
        get
        {
            lock (_lock)
                return _waiting.Exists(order => order.Command.Action == CommandAction.Park);
        }
    }

    /// <summary>A pause or a park cancels each resume that was sent before it, whichever of them arrives first.</summary>
    public Task<CommandOutcome> Add(Command command)
    {
        lock (_lock)
        {
            var order = new Order(command, time.GetTimestamp());
            if (order.IsStop)
                MakeWayFor(order);
            if (command.Action == CommandAction.Resume && WasOvertaken(command))
                return Task.FromResult(new CommandOutcome(false, Overruled));
            if (_waiting.Count == MostWaiting)
                return Task.FromResult(new CommandOutcome(false, Busy));
            _waiting.Add(order);
            _arrival.TrySetResult();
            return order.Outcome.Task;
        }
    }

    /// <summary>A park goes first; the others in their order.</summary>
    public Order? Take()
    {
        lock (_lock)
        {
            Order? next = _waiting.Find(order => order.Command.Action == CommandAction.Park) ?? _waiting.FirstOrDefault();
            if (next is not null)
                _waiting.Remove(next);
            else if (_arrival.Task.IsCompleted)
                _arrival = new TaskCompletionSource();
            return next;
        }
    }

    /// <summary>The first pause or park that is waiting, or the first pause only.</summary>
    public Order? TakeStop(bool takesPark)
    {
        lock (_lock)
        {
            Order? next = _waiting.Find(order => order.IsStop && (takesPark || order.Command.Action == CommandAction.Pause));
            if (next is not null)
                _waiting.Remove(next);
            return next;
        }
    }

    /// <summary>Returns after the time, or as soon as a command is waiting.</summary>
    public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation)
    {
        await _arrival
            .Task.WaitAsync(longest, time, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        // Gives the link its thread back. An asynchronous continuation would do too, but could not stay on a virtual clock.
        await Task.Yield();
        cancellation.ThrowIfCancellationRequested();
    }

    private bool WasOvertaken(Command command) =>
        command.Issued < _lastStop?.Command.Issued && time.GetElapsedTime(_lastStop.QueuedAt) < LongestOvertaking;

    private void MakeWayFor(Order stop)
    {
        if (!WasOvertaken(stop.Command))
            _lastStop = stop;
        foreach (Order resume in _waiting.FindAll(order => order.Command.Action == CommandAction.Resume))
            Refuse(resume, Overruled);
        if (
            _waiting.Count == MostWaiting
            && (
                _waiting.FindLast(order => !order.IsStop)
                ?? _waiting.FindLast(order => order.Command.Action != CommandAction.Park)
            )
                is { } newest
        )
            Refuse(newest, Busy);
    }

    private void Refuse(Order order, string why)
    {
        _waiting.Remove(order);
        order.Outcome.SetResult(new CommandOutcome(false, why));
    }

    public sealed record Order(Command Command, long QueuedAt)
    {
        public bool IsStop => Command.Action is CommandAction.Pause or CommandAction.Park;

        public TaskCompletionSource<CommandOutcome> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
