using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Vectors;

/// <summary>NEON, or SSE.</summary>
internal readonly struct Lanes4(Vector128<float> value) : ILanes<Lanes4>
{
    private readonly Vector128<float> _value = value;

    public static int Count => 4;

    [MethodImpl(Inline.Always)]
    public static Lanes4 Load(ref float source, nint offset) => new(Vector128.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Inline.Always)]
    public static Lanes4 Fill(float value) => new(Vector128.Create(value));

    [MethodImpl(Inline.Always)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a._value + b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a._value - b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a._value * b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(Vector128.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Inline.Always)]
    public static Lanes4 MultiplySubtract(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(AdvSimd.IsSupported ? AdvSimd.FusedMultiplySubtract(c._value, a._value, b._value) : c._value - a._value * b._value);

    [MethodImpl(Inline.Always)]
    public static void StoreInterleaved(ref float target, nint offset, int run, Lanes4 a, Lanes4 b, Lanes4 c, Lanes4 d)
    {
        // Runs of four fill a whole vector, so they never come here.
        Vector128<float> lowAc = Low(a._value, c._value),
            highAc = High(a._value, c._value);
        Vector128<float> lowBd = Low(b._value, d._value),
            highBd = High(b._value, d._value);
        Low(lowAc, lowBd).StoreUnsafe(ref target, (nuint)offset);
        High(lowAc, lowBd).StoreUnsafe(ref target, (nuint)offset + 4);
        Low(highAc, highBd).StoreUnsafe(ref target, (nuint)offset + 8);
        High(highAc, highBd).StoreUnsafe(ref target, (nuint)offset + 12);
    }

    [MethodImpl(Inline.Always)]
    public void Store(ref float target, nint offset) => _value.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Inline.Always)]
    public float Sum() => Vector128.Sum(_value);

    [MethodImpl(Inline.Always)]
    public int CountZeros(Lanes4 other) =>
        BitOperations.PopCount(Vector128.IsZero(_value | other._value).ExtractMostSignificantBits());

    [MethodImpl(Inline.Always)]
    private static Vector128<float> Low(Vector128<float> a, Vector128<float> b) =>
        AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b) : Sse.UnpackLow(a, b);

    [MethodImpl(Inline.Always)]
    private static Vector128<float> High(Vector128<float> a, Vector128<float> b) =>
        AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b) : Sse.UnpackHigh(a, b);
}
