namespace SnowRadar.Cli.Running;

internal static class Service
{
    /// <summary>
    /// Runs the parts of a service until Ctrl+C or SIGTERM, which is its ordinary end. If one part fails, all stop.
    /// </summary>
    public static async Task RunTogetherAsync(Func<CancellationToken, Task>[] parts, CancellationToken cancellation)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] running = [.. parts.Select(part => part(stopping.Token))];
        Task first = await Task.WhenAny(running);
        await stopping.CancelAsync();
        await Task.WhenAll(running)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!cancellation.IsCancellationRequested)
            await first;
    }
}
