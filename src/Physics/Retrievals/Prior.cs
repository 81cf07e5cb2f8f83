namespace SnowRadar.Physics.Retrievals;

/// <summary>What is believed of a positive quantity beforehand: log-normal, and 90% sure to lie in a range.</summary>
public sealed record Prior
{
    /// <summary>States the range.</summary>
    public Prior(double low, double high)
    {
        (Low, High) = (Require.Positive(low), Require.Positive(high));
        Require.That(high > low, nameof(high), $"must be above {low}.");
    }

    /// <summary>There is a chance of 5% that the quantity is smaller.</summary>
    public double Low { get; }

    /// <summary>There is a chance of 5% that it is larger.</summary>
    public double High { get; }

    internal double Median => Math.Sqrt(Low * High);

    internal double LogDeviation => Math.Log(High / Low) / (2 * Estimate.Deviations);

    /// <summary>A parameter with this prior, searched for as far as it allows, within what is possible.</summary>
    internal Unknown Within(double least, double most, string name)
    {
        Require.That(Low >= least && High <= most, name, $"must lie between {least:G3} and {most:G3}.");
        double reach = Math.Exp(6 * LogDeviation);
        return new Unknown(Math.Max(least, Median / reach), Math.Min(most, Median * reach), this);
    }
}
