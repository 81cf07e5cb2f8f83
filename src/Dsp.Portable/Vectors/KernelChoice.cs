using SnowRadar.Dsp.Sweeps;
#if HARDWARE_VECTORS
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
#endif

namespace SnowRadar.Dsp.Vectors;

/// <summary>Picks the loops for this processor. nanoFramework compiles only this file of the folder.</summary>
internal static class KernelChoice
{
#if HARDWARE_VECTORS
    /// <summary>How many samples this machine's widest vector holds.</summary>
    public static int WidestLanes =>
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? 16
        : Avx2.IsSupported && Fma.IsSupported ? 8
        : AdvSimd.Arm64.IsSupported || Sse.IsSupported ? 4
        : 1;

    public static Kernels Fastest() => ForLanes(WidestLanes);

    public static Kernels ForLanes(int lanes) =>
        lanes switch
        {
            16 => new VectorKernels<Lanes16>(),
            8 => new VectorKernels<Lanes8>(),
            4 => new VectorKernels<Lanes4>(),
            _ => new Kernels(),
        };
#else
    public static Kernels Fastest() => new();
#endif
}
