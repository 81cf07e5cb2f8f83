using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Scanning;

/// <summary>Where a scan is. Health reports it by name.</summary>
internal enum ScanState
{
    Sky,
    Reference,
    NextLook,
    Pointing,
    Sweeping,
    Recording,
    Resting,
    Done,
}

/// <summary>The order of a scan, and what a fault does to it. The work of each state is in <see cref="ScanSteps"/>.</summary>
/// <remarks>
/// A radar's fault costs that radar the look, and is dealt with inside the step. The mount's fault costs every radar the
/// step or the look, and is dealt with here. Either way there is an event, and the scan goes on.
/// </remarks>
internal static class ScanEngine
{
    /// <param name="mayGoOn">Asked before each state. False skips the looks that are left.</param>
    public static async Task RunAsync(ScanSteps scan, Func<ScanState, Task<bool>> mayGoOn, CancellationToken cancellation)
    {
        ScanState state = ScanState.Sky;
        while (state != ScanState.Done)
        {
            if (!await mayGoOn(state) && state < ScanState.Recording)
                state = ScanState.Resting;
            try
            {
                state = await StepAsync(scan, state, cancellation);
            }
            catch (ScanCutShortException)
            {
                state = ScanState.Resting;
            }
            catch (DeviceException fault)
            {
                scan.ReportMountFault(state, fault);
                state = AfterMountFault(state);
            }
        }
    }

    private static async Task<ScanState> StepAsync(ScanSteps scan, ScanState state, CancellationToken cancellation)
    {
        switch (state)
        {
            case ScanState.Sky:
                await scan.SweepSkyIfDueAsync(cancellation);
                return ScanState.Reference;
            case ScanState.Reference:
                await scan.SweepReferencesIfDueAsync(cancellation);
                return ScanState.NextLook;
            case ScanState.NextLook:
                return scan.BeginNextLook() ? ScanState.Pointing : ScanState.Resting;
            case ScanState.Pointing:
                await scan.PointAtNextSpotAsync(cancellation);
                return ScanState.Sweeping;
            case ScanState.Sweeping:
                await scan.SweepSpotAsync(cancellation);
                return scan.HasMoreSpots ? ScanState.Pointing : ScanState.Recording;
            case ScanState.Recording:
                await scan.ConfirmAndRecordAsync(cancellation);
                return ScanState.NextLook;
            default:
                scan.Conclude();
                await scan.RestAsync(cancellation);
                return ScanState.Done;
        }
    }

    private static ScanState AfterMountFault(ScanState state) =>
        state switch
        {
            ScanState.Sky => ScanState.Reference,
            ScanState.Resting => ScanState.Done,
            _ => ScanState.NextLook,
        };
}
