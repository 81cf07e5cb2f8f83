namespace SnowRadar.Dsp.Vectors;

/// <summary>One width of hardware vector. The kernels are written once against this, and compiled for each width.</summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Load(ref float source, nint offset);

    static abstract T Fill(float value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    /// <summary>a · b + c</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a · b</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    /// <summary>Stores a₀ b₀ c₀ d₀ a₁ b₁ …, taking <paramref name="run"/> lanes at a time: 1, or 4.</summary>
    static abstract void StoreInterleaved(ref float target, nint offset, int run, T a, T b, T c, T d);

    void Store(ref float target, nint offset);

    float Sum();

    /// <summary>The number of lanes that are zero both here and in <paramref name="other"/>.</summary>
    int CountZeros(T other);
}
