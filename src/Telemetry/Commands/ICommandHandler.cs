using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Commands;

public sealed record CommandOutcome(bool Ok, string Message);

/// <summary>
/// The node, as commands see it. Called from the link's threads, only with commands that are valid, fresh and new.
/// </summary>
public interface ICommandHandler
{
    /// <summary>Null while the clock is unset.</summary>
    DateTimeOffset? TrustedTime { get; }

    /// <summary>Runs anything but a fetch. Calls may overlap, so that a park can cut a scan short.</summary>
    /// <param name="cancellation">Fires when the link closes. A command that has to wait its turn must mind its own
    /// expiry.</param>
    Task<CommandOutcome> RunAsync(Command command, CancellationToken cancellation);

    /// <summary>Writes a scan's raw sweeps as one zip file, which the link hands out in pieces.</summary>
    CommandOutcome WriteSweeps(string scan, Stream destination);
}
