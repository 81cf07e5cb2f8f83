using SnowRadar.Dsp.Vectors;

namespace SnowRadar.Dsp.Tests.Numerics;

/// <summary>The portable kernels, and those for each width of vector that this machine runs in hardware.</summary>
internal static class AllKernels
{
    public static int[] Lanes { get; } = [.. new[] { 1, 4, 8, 16 }.Where(lanes => lanes <= KernelChoice.WidestLanes)];

    public static Kernels With(int lanes) => KernelChoice.ForLanes(lanes);
}
