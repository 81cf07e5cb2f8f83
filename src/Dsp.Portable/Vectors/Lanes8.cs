using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Vectors;

/// <summary>AVX2 with fused multiply-add.</summary>
internal readonly struct Lanes8(Vector256<float> value) : ILanes<Lanes8>
{
    private readonly Vector256<float> _value = value;

    public static int Count => 8;

    [MethodImpl(Inline.Always)]
    public static Lanes8 Load(ref float source, nint offset) => new(Vector256.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Inline.Always)]
    public static Lanes8 Fill(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline.Always)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a._value + b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a._value - b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a._value * b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(Vector256.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Inline.Always)]
    public static Lanes8 MultiplySubtract(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(Fma.MultiplyAddNegated(a._value, b._value, c._value));

    [MethodImpl(Inline.Always)]
    public static void StoreInterleaved(ref float target, nint offset, int run, Lanes8 a, Lanes8 b, Lanes8 c, Lanes8 d)
    {
        Vector256<float> w = a._value,
            x = b._value,
            y = c._value,
            z = d._value;
        if (run == 1)
        {
            Vector256<float> lowAc = Avx.UnpackLow(w, y),
                highAc = Avx.UnpackHigh(w, y);
            Vector256<float> lowBd = Avx.UnpackLow(x, z),
                highBd = Avx.UnpackHigh(x, z);
            (w, x) = (Avx.UnpackLow(lowAc, lowBd), Avx.UnpackHigh(lowAc, lowBd));
            (y, z) = (Avx.UnpackLow(highAc, highBd), Avx.UnpackHigh(highAc, highBd));
        }

        const byte LowHalves = 0x20,
            HighHalves = 0x31;
        Avx.Permute2x128(w, x, LowHalves).StoreUnsafe(ref target, (nuint)offset);
        Avx.Permute2x128(y, z, LowHalves).StoreUnsafe(ref target, (nuint)offset + 8);
        Avx.Permute2x128(w, x, HighHalves).StoreUnsafe(ref target, (nuint)offset + 16);
        Avx.Permute2x128(y, z, HighHalves).StoreUnsafe(ref target, (nuint)offset + 24);
    }

    [MethodImpl(Inline.Always)]
    public void Store(ref float target, nint offset) => _value.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Inline.Always)]
    public float Sum() => Vector256.Sum(_value);

    [MethodImpl(Inline.Always)]
    public int CountZeros(Lanes8 other) =>
        BitOperations.PopCount(Vector256.IsZero(_value | other._value).ExtractMostSignificantBits());
}
