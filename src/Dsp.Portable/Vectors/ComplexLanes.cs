using System.Runtime.CompilerServices;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Vectors;

/// <summary>A vector of complex samples.</summary>
internal readonly struct ComplexLanes<T>(T re, T im)
    where T : struct, ILanes<T>
{
    public readonly T Re = re,
        Im = im;

    [MethodImpl(Inline.Always)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline.Always)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Inline.Always)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, a.Re * b.Re), T.MultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    /// <summary>this + a · conj(b)</summary>
    [MethodImpl(Inline.Always)]
    public ComplexLanes<T> PlusProduct(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(Re + T.MultiplyAdd(a.Re, b.Re, a.Im * b.Im), Im + T.MultiplySubtract(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(Inline.Always)]
    public T Power() => T.MultiplyAdd(Re, Re, Im * Im);
}
