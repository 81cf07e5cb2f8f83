namespace SnowRadar.Edge.Processing;

/// <summary>Runs work on all cores and hands the answers back in order, with only a few in memory at a time.</summary>
public static class InOrder
{
    /// <summary>Stops at the first item whose work throws, so that even the error is the same on any number of cores.</summary>
    public static IEnumerable<TOut> Select<TIn, TOut>(
        IEnumerable<TIn> items,
        Func<TIn, TOut> work,
        CancellationToken cancellation
    )
    {
        Queue<Task<TOut>> running = [];
        foreach (TIn item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            running.Enqueue(Task.Run(() => work(item), cancellation));
            if (running.Count > 2 * Environment.ProcessorCount)
                yield return running.Dequeue().GetAwaiter().GetResult();
        }
        while (running.Count > 0)
            yield return running.Dequeue().GetAwaiter().GetResult();
    }
}
