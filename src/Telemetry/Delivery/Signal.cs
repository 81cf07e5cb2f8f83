namespace SnowRadar.Telemetry.Delivery;

/// <summary>Wakes one waiter. Several raisings before it waits count as one.</summary>
internal sealed class Signal
{
    private TaskCompletionSource _raised = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Raise() => Volatile.Read(ref _raised).TrySetResult();

    public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation)
    {
        await _raised.Task.WaitAsync(longest, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        if (_raised.Task.IsCompleted)
            Interlocked.Exchange(ref _raised, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
    }
}
