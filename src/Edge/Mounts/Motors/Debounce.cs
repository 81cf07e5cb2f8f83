using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts.Motors;

/// <summary>A switch's wire picks up the motor's spikes, and its contact bounces. No one reading decides anything.</summary>
internal static class Debounce
{
    private const int Votes = 7;

    private static readonly TimeSpan Spike = TimeSpan.FromMicroseconds(50),
        Bounce = TimeSpan.FromMilliseconds(1);

    /// <summary>Two readings, so close together that a running stepper need not stop for them.</summary>
    public static bool Seems(this IHardware hardware, Func<bool> reading)
    {
        if (!reading())
            return false;
        hardware.SpinWait(Spike);
        return reading();
    }

    /// <summary>What most readings say, over some milliseconds.</summary>
    public static bool Holds(this IHardware hardware, Func<bool> reading)
    {
        (int yes, int no) = (0, 0);
        while (Math.Max(yes, no) <= Votes / 2)
        {
            if (yes + no > 0)
                hardware.SpinWait(Bounce);
            (yes, no) = reading() ? (yes + 1, no) : (yes, no + 1);
        }
        return yes > no;
    }
}
