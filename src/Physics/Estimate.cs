namespace SnowRadar.Physics;

/// <summary>What the data say about a quantity.</summary>
public enum Verdict
{
    /// <summary>Nothing of use.</summary>
    Undetermined,

    /// <summary>They give a value and an interval.</summary>
    Determined,

    /// <summary>They give only a lower bound.</summary>
    AtLeast,

    /// <summary>They give only an upper bound.</summary>
    AtMost,

    /// <summary>Separate values fit them equally well; the interval spans them all.</summary>
    Ambiguous,
}

/// <summary>A retrieved quantity. Whatever the data cannot determine is null.</summary>
public sealed record Estimate
{
    /// <summary>The share of the intervals of a retrieval that hold the truth.</summary>
    public const double Confidence = 0.9;

    /// <summary>Half the width of a normal distribution's central 90%, in standard deviations.</summary>
    internal const double Deviations = 1.6448536269514722;

    private Estimate(Verdict verdict, double? value, double? low, double? high, string? reason) =>
        (Verdict, Value, Low, High, Reason) = (verdict, value, low, high, reason);

    /// <summary>Which of the numbers are present.</summary>
    public Verdict Verdict { get; }

    /// <summary>The best value, if the quantity is determined.</summary>
    public double? Value { get; }

    /// <summary>The lower end of the interval.</summary>
    public double? Low { get; }

    /// <summary>The upper end of the interval.</summary>
    public double? High { get; }

    /// <summary>Why there is no value, as a sentence.</summary>
    public string? Reason { get; }

    /// <summary>The same estimate times a positive factor.</summary>
    public Estimate Times(double factor) => new(Verdict, Value * Require.Positive(factor), Low * factor, High * factor, Reason);

    /// <summary>One over a positive quantity, which turns a lower bound into an upper one.</summary>
    public Estimate Reciprocal() =>
        new(
            Verdict switch
            {
                Verdict.AtLeast => Verdict.AtMost,
                Verdict.AtMost => Verdict.AtLeast,
                _ => Verdict,
            },
            1 / Value,
            1 / High,
            1 / Low,
            Reason
        );

    internal static Estimate Determined(double value, double low, double high) => new(Verdict.Determined, value, low, high, null);

    internal static Estimate Normal(double value, double standardError) =>
        Determined(value, value - Deviations * standardError, value + Deviations * standardError);

    internal static Estimate AtLeast(double low, string reason) => new(Verdict.AtLeast, null, low, null, reason);

    internal static Estimate AtMost(double high, string reason) => new(Verdict.AtMost, null, null, high, reason);

    /// <summary>Of a fit whose interval lacks one end, or both.</summary>
    internal static Estimate Unbounded(double? low, double? high) =>
        low is { } least ? AtLeast(least, "Any larger value fits the data as well.")
        : high is { } most ? AtMost(most, "Any smaller value fits the data as well.")
        : Undetermined("Values from the smallest to the largest fit the data.");

    internal static Estimate Ambiguous(double low, double high, string reason) => new(Verdict.Ambiguous, null, low, high, reason);

    internal static Estimate Undetermined(string reason) => new(Verdict.Undetermined, null, null, null, reason);
}
