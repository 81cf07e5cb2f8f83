using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Scanning;

namespace SnowRadar.Edge.Hosting;

// The loop's duties while a scan has it.
public sealed partial class Node
{
    /// <summary>Feeds the watchdog, reports health and takes pauses and parks, for the length of one scan.</summary>
    private sealed class ScanWatch(Node node) : IBystander
    {
        private ScanState _state;

        /// <summary>Why the scan cannot go on, or null.</summary>
        public string? Hindrance { get; private set; } = node.FindHindrance();

        public async Task<bool> MayGoOnAsync(ScanState state, CancellationToken cancellation)
        {
            _state = state;
            await node.ReportIfDueAsync(state, cancellation);
            await TakePausesAsync(cancellation);
            if (state < ScanState.Recording)
                Hindrance ??= node.FindInterruption();
            return Hindrance is null;
        }

        /// <summary>The boot itself is left to end, since the end of the scan may cut the analyser's power.</summary>
        public async Task WhileBootingAsync(CancellationToken cancellation)
        {
            node._host.Advanced();
            await node.ReportIfDueAsync(_state, cancellation);
            while (node._commands.TakeStop(takesPark: true) is { } order)
            {
                Hindrance ??= $"the node was told to {order.Command.Action.ToString().ToLowerInvariant()}";
                await node.ObeyAsync(order, cancellation);
            }
        }

        public async Task BeforeExchangeAsync(CancellationToken cancellation)
        {
            await TakePausesAsync(cancellation);
            if ((Hindrance ??= node.FindInterruption()) is not null)
                throw new ScanCutShortException();
        }

        private async Task TakePausesAsync(CancellationToken cancellation)
        {
            node._host.Advanced();
            while (node._commands.TakeStop(takesPark: false) is { } order)
                await node.ObeyAsync(order, cancellation, _state);
        }
    }
}
