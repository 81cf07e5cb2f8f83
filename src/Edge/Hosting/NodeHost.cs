using System.Diagnostics;
using Microsoft.Extensions.Hosting.Systemd;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Scheduling;

namespace SnowRadar.Edge.Hosting;

/// <summary>The computer that a node runs on. A test gives it a virtual one, on which a seed replays any failure.</summary>
/// <param name="BootId">Differs each time the computer starts.</param>
/// <param name="BootTimestamp">What <paramref name="Time"/>'s timestamp was at that start.</param>
public sealed record NodeHost(IHardware Hardware, TimeProvider Time, IDisk Disk, Random Random, string BootId, long BootTimestamp)
{
    private const string KernelBootId = "/proc/sys/kernel/random/boot_id";

    /// <summary>Whether the system's clock has been set from a trustworthy source.</summary>
    public Func<bool> IsClockSet { get; init; } = () => true;

    /// <summary>Told each time that the node's loop moves on, and only then. The first time means that it is ready.</summary>
    public Action Advanced { get; init; } = () => { };

    /// <summary>Told when the node has started or scanned, and has nothing more to do for now.</summary>
    public Action Resting { get; init; } = () => { };

    /// <summary>This computer, with systemd's readiness and watchdog if it runs under systemd.</summary>
    public static NodeHost ThisComputer(IHardware hardware)
    {
        // On Linux the timestamp counts from boot, so even records from an earlier run of the program can be re-dated.
        bool hasKernelId = File.Exists(KernelBootId);
        var systemd = new SystemdNotifier();
        return new NodeHost(
            hardware,
            TimeProvider.System,
            RealDisk.Instance,
            Random.Shared,
            (hasKernelId ? File.ReadAllText(KernelBootId) : Guid.NewGuid().ToString()).Replace("-", "", StringComparison.Ordinal)[
                ..16
            ],
            hasKernelId ? 0 : Stopwatch.GetTimestamp()
        )
        {
            IsClockSet = KernelClock.IsSynchronised,
            Advanced = () => systemd.Notify(new ServiceState("READY=1\nWATCHDOG=1")),
            // A waiting node makes too little garbage for the collector to run, and would keep a scan's memory for hours.
            Resting = () => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true),
        };
    }
}
