using System.Runtime.InteropServices;

namespace SnowRadar.Edge.Scheduling;

/// <summary>Asks the operating system whether its clock has been set.</summary>
internal static class KernelClock
{
    private const int TimeError = 5;

    // More than struct timex needs on any Linux. All zeros asks without adjusting anything.
    private const int TimexLongs = 64;

    private const string TimesyncdMarker = "/run/systemd/timesync/synchronized";

    public static bool IsSynchronised()
    {
        // Windows and macOS run on computers whose clocks have batteries.
        if (!OperatingSystem.IsLinux())
            return true;
        int state = AdjustTime(new long[TimexLongs]);
        return state is >= 0 and not TimeError || File.Exists(TimesyncdMarker);
    }

    [DllImport("libc", EntryPoint = "adjtimex")]
    private static extern int AdjustTime([In, Out] long[] timex);
}
