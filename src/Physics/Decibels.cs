namespace SnowRadar.Physics;

/// <summary>Converts power ratios, such as σ⁰, which the models take and give in linear units.</summary>
public static class Decibels
{
    /// <summary>10·log₁₀ of a power ratio; minus infinity for 0.</summary>
    public static double FromPower(double ratio) => 10 * Math.Log10(ratio);

    /// <summary>The power ratio of a level in dB.</summary>
    public static double ToPower(double levelDb) => Math.Pow(10, levelDb / 10);
}
