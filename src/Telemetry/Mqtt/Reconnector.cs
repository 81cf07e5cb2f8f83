using System.Data.Common;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>The one reconnect loop, for nodes, the station and operators alike.</summary>
public static class Reconnector
{
    /// <summary>Connects and runs <paramref name="work"/>, again after every failure, until it returns or is cancelled.</summary>
    /// <param name="work">Its token also fires when the connection is lost.</param>
    /// <param name="log">Told when the state changes, not of every attempt.</param>
    public static async Task RunAsync(
        LinkOptions options,
        BrokerClient client,
        Func<BrokerSession, CancellationToken, Task> work,
        Action<string> log,
        CancellationToken cancellation
    )
    {
        BrokerAddress broker = options.Broker ?? BrokerAddress.Local;
        var limits = new SizeLimits(options);
        string? lastTrouble = null;
        for (
            TimeSpan wait = options.FirstRetry;
            ;
            wait = TimeSpan.FromTicks(Math.Min(2 * wait.Ticks, options.LongestRetry.Ticks))
        )
        {
            long began = options.Time.GetTimestamp();
            try
            {
                await using BrokerSession session = await BrokerSession.OpenAsync(options, client, limits, cancellation);
                if (lastTrouble is not null)
                    log($"Connected to {broker}.");
                lastTrouble = null;
                await WorkAsync(session, work, cancellation);
                return;
            }
            catch (Exception failure) when (failure is IOException or OperationCanceledException or DbException)
            {
                cancellation.ThrowIfCancellationRequested();
                if (failure.Message != lastTrouble)
                    log($"No link to {broker}: {failure.Message}. Trying again.");
                lastTrouble = failure.Message;
            }

            // Only a connection that lasted starts the back-off afresh. The jitter keeps a fleet from returning all at once.
            if (options.Time.GetElapsedTime(began) > 2 * options.Timeout)
                wait = options.FirstRetry;
            await Task.Delay(wait * (0.5 + options.Chance.NextDouble() / 2), options.Time, cancellation);
        }
    }

    private static async Task WorkAsync(
        BrokerSession session,
        Func<BrokerSession, CancellationToken, Task> work,
        CancellationToken cancellation
    )
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, session.Lost);
        try
        {
            await work(session, either.Token);
        }
        catch (OperationCanceledException lost) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException(session.WhyLost, lost);
        }
    }
}
