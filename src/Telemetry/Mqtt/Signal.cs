using System.Threading.Channels;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>Wakes one waiter. Several raisings before it waits count as one.</summary>
internal sealed class Signal(TimeProvider time)
{
    // A channel never runs the waiter on the raising thread, and yet wakes it in its own context rather than through the pool.
    private readonly Channel<bool> _raised = Channel.CreateBounded<bool>(1);

    public void Raise() => _raised.Writer.TryWrite(true);

    public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation)
    {
        using ITimer alarm = time.CreateTimer(_ => Raise(), null, longest, Timeout.InfiniteTimeSpan);
        await _raised.Reader.ReadAsync(cancellation);
    }
}
