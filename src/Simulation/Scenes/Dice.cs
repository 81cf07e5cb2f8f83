using System.Numerics;

namespace SnowRadar.Simulation.Scenes;

/// <summary>Chance without a state: the same names give the same numbers, so no scatterer has to be remembered.</summary>
internal readonly struct Dice(ulong bits)
{
    private const int TableBits = 12;

    private static readonly Complex[] Gaussians = TabulateGaussians();

    /// <summary>From 0 up to 1.</summary>
    public double Uniform => (bits >> 11) / (double)(1UL << 53);

    /// <summary>Other dice for each name, mixed as in SplitMix64.</summary>
    public Dice For(long name)
    {
        ulong mixed = bits + 0x9E3779B97F4A7C15 * ((ulong)name + 1);
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new Dice(mixed ^ (mixed >> 31));
    }

    /// <summary>One of three independent complex Gaussian numbers, whose mean power is 1.</summary>
    public Complex Gaussian(int which) => Gaussians[(bits >> (TableBits * which)) & ((1 << TableBits) - 1)];

    /// <summary>Quantiles of the power, on a sunflower's spiral of phases.</summary>
    private static Complex[] TabulateGaussians() =>
        [
            .. Enumerable
                .Range(0, 1 << TableBits)
                .Select(i =>
                    Complex.FromPolarCoordinates(
                        Math.Sqrt(-Math.Log((i + 0.5) / (1 << TableBits))),
                        i * Math.PI * (3 - Math.Sqrt(5))
                    )
                ),
        ];
}
