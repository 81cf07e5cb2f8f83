using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Vectors;

/// <summary>AVX-512.</summary>
internal readonly struct Lanes16(Vector512<float> value) : ILanes<Lanes16>
{
    private readonly Vector512<float> _value = value;

    public static int Count => 16;

    [MethodImpl(Inline.Always)]
    public static Lanes16 Load(ref float source, nint offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Inline.Always)]
    public static Lanes16 Fill(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline.Always)]
    public static Lanes16 operator +(Lanes16 a, Lanes16 b) => new(a._value + b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes16 operator -(Lanes16 a, Lanes16 b) => new(a._value - b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes16 operator *(Lanes16 a, Lanes16 b) => new(a._value * b._value);

    [MethodImpl(Inline.Always)]
    public static Lanes16 MultiplyAdd(Lanes16 a, Lanes16 b, Lanes16 c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(Inline.Always)]
    public static Lanes16 MultiplySubtract(Lanes16 a, Lanes16 b, Lanes16 c) =>
        new(Avx512F.FusedMultiplyAddNegated(a._value, b._value, c._value));

    [MethodImpl(Inline.Always)]
    public static void StoreInterleaved(ref float target, nint offset, int run, Lanes16 a, Lanes16 b, Lanes16 c, Lanes16 d)
    {
        Vector512<float> w = a._value,
            x = b._value,
            y = c._value,
            z = d._value;
        if (run == 1)
        {
            Vector512<float> lowAc = Avx512F.UnpackLow(w, y),
                highAc = Avx512F.UnpackHigh(w, y);
            Vector512<float> lowBd = Avx512F.UnpackLow(x, z),
                highBd = Avx512F.UnpackHigh(x, z);
            (w, x) = (Avx512F.UnpackLow(lowAc, lowBd), Avx512F.UnpackHigh(lowAc, lowBd));
            (y, z) = (Avx512F.UnpackLow(highAc, highBd), Avx512F.UnpackHigh(highAc, highBd));
        }

        const byte LowHalves = 0x44,
            HighHalves = 0xEE,
            Even = 0x88,
            Odd = 0xDD;
        Vector512<float> lowWx = Avx512F.Shuffle4x128(w, x, LowHalves),
            highWx = Avx512F.Shuffle4x128(w, x, HighHalves);
        Vector512<float> lowYz = Avx512F.Shuffle4x128(y, z, LowHalves),
            highYz = Avx512F.Shuffle4x128(y, z, HighHalves);
        Avx512F.Shuffle4x128(lowWx, lowYz, Even).StoreUnsafe(ref target, (nuint)offset);
        Avx512F.Shuffle4x128(lowWx, lowYz, Odd).StoreUnsafe(ref target, (nuint)offset + 16);
        Avx512F.Shuffle4x128(highWx, highYz, Even).StoreUnsafe(ref target, (nuint)offset + 32);
        Avx512F.Shuffle4x128(highWx, highYz, Odd).StoreUnsafe(ref target, (nuint)offset + 48);
    }

    [MethodImpl(Inline.Always)]
    public void Store(ref float target, nint offset) => _value.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Inline.Always)]
    public float Sum() => Vector512.Sum(_value);

    [MethodImpl(Inline.Always)]
    public int CountZeros(Lanes16 other) =>
        BitOperations.PopCount(Vector512.IsZero(_value | other._value).ExtractMostSignificantBits());
}
