using System.Runtime.CompilerServices;

namespace SnowRadar.Dsp.Numerics;

/// <summary>The native compiler inlines almost nothing unless asked, and nanoFramework has no such option.</summary>
internal static class Inline
{
#if HARDWARE_VECTORS
    public const MethodImplOptions Always = MethodImplOptions.AggressiveInlining;
#else
    public const MethodImplOptions Always = 0;
#endif
}
