using System.Collections.Concurrent;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.TestSupport;

/// <summary>A node that notes the commands that reach it.</summary>
internal sealed class Obedient : ICommandHandler
{
    public static byte[] Sweeps { get; } = [.. Enumerable.Range(0, 200_000).Select(i => (byte)(i % 251))];

    public ConcurrentQueue<Command> Obeyed { get; } = [];

    public DateTimeOffset? TrustedTime { get; set; }

    public Task Working { get; set; } = Task.CompletedTask;

    public async Task<CommandOutcome> RunAsync(Command command, CancellationToken cancellation)
    {
        Obeyed.Enqueue(command);
        await Working;
        return new CommandOutcome(true, "Done.");
    }

    public CommandOutcome WriteSweeps(string scan, Stream destination)
    {
        destination.Write(Sweeps);
        return new CommandOutcome(scan == "known", "No such scan.");
    }
}
