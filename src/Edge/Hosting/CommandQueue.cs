using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Hosting;

/// <summary>Carries commands from the link's threads to the node's loop, which alone touches devices.</summary>
internal sealed class CommandQueue(TimeProvider time)
{
    private const int MostWaiting = 16;

    private readonly Lock _lock = new();
    private readonly List<Order> _waiting = [];
    private TaskCompletionSource _arrival = new();

    /// <summary>Whether a park is waiting, for which a scan should give way.</summary>
    public bool HasPark
    {
        get
        {
            lock (_lock)
                return _waiting.Exists(order => order.Command.Action == CommandAction.Park);
        }
    }

    public Task<CommandOutcome> Add(Command command)
    {
        lock (_lock)
        {
            if (_waiting.Count == MostWaiting)
                return Task.FromResult(new CommandOutcome(false, "The node is busy with earlier commands."));
            _waiting.Add(new Order(command, time.GetTimestamp()));
            _arrival.TrySetResult();
            return _waiting[^1].Outcome.Task;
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

    public sealed record Order(Command Command, long QueuedAt)
    {
        public TaskCompletionSource<CommandOutcome> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
