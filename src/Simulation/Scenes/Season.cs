using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>
/// A winter: storms that each lay down a layer, settling between them, and a thaw with daily melt and refreeze at the end.
/// Only a storm adds water, and only wet snow loses any.
/// </summary>
public sealed class Season(DateTimeOffset start, TimeSpan length)
{
    // Shares of the season.
    private const double StormLength = 0.015,
        ThawStart = 0.7,
        End = 1.1;

    private const double FreshDensityKgM3 = 190,
        MeltByTheEndMm = 120,
        WetDepthM = 0.3,
        MostWetness = 0.03;

    // The pack stands still for this long, so that a sweep's polarisations see the same snow.
    private static readonly TimeSpan Step = TimeSpan.FromMinutes(10);

    private static readonly Layer OldSnow = new(0.35, 216) { BrightnessDb = 2 };

    private static readonly Crust[] AutumnCrust =
    [
        new(
            OldSnow.ThicknessM,
            new Boundary(Pack.Bare.Surface.Law with { Sigma0Db = -33 }) { Reflectivity = 0.001, MirrorShare = 0.5 }
        ),
    ];

    private static readonly (double When, double DepthM)[] Storms =
    [
        (0.06, 0.25),
        (0.17, 0.2),
        (0.3, 0.35),
        (0.44, 0.2),
        (0.55, 0.3),
        (0.66, 0.15),
    ];

    private Tuple<long, Snow>? _last;

    /// <summary>The sum of the warmth up to each step, from the thaw's start on.</summary>
    private double[] WarmthSoFar => field ??= SumWarmth();

    private long ThawStep => (long)(ThawStart * length / Step);

    public Snow At(DateTimeOffset time)
    {
        long step = (long)Math.Floor((time - start) / Step);
        Tuple<long, Snow> now = _last is { } last && last.Item1 == step ? last : _last = new(step, Snow.Of(PackAt(step)));
        return now.Item2 with { AirTemperatureC = AirC(time - start) };
    }

    private double Progress(TimeSpan elapsed) => Math.Min(elapsed / length, End);

    private double Thaw(TimeSpan elapsed) => Math.Max(0, Progress(elapsed) - ThawStart) / (1 - ThawStart);

    private double AirC(TimeSpan elapsed) =>
        -12
        + 12.5 * Math.Min(1, 1.5 * Thaw(elapsed))
        + 3 * Math.Sin(elapsed.TotalDays / 2.3) * (1 - Math.Min(1, Thaw(elapsed)))
        + 5 * Math.Cos(2 * Math.PI * ((start.TimeOfDay + elapsed).TotalHours - 14) / 24);

    private double[] SumWarmth()
    {
        double[] sums = new double[(long)(End * length / Step) - ThawStep + 1];
        for (int i = 1; i < sums.Length; i++)
            sums[i] = sums[i - 1] + Math.Max(0, AirC((ThawStep + i) * Step));
        return sums;
    }

    private double MeltMm(long step)
    {
        double WarmthAt(long at) => WarmthSoFar[Math.Min(at - ThawStep, WarmthSoFar.Length - 1)];
        return step <= ThawStep
            ? 0
            : MeltByTheEndMm * WarmthAt(step) / Math.Max(WarmthAt((long)(length / Step)), Math.Max(1, WarmthSoFar[^1] / 2));
    }

    private Pack PackAt(long step)
    {
        TimeSpan elapsed = step * Step;
        double progress = Progress(elapsed),
            wet = Math.Clamp(AirC(elapsed) / 2, 0, 1);
        List<Layer> layers = [OldSnow];
        foreach ((double when, double depthM) in Storms.Where(storm => storm.When < progress))
        {
            double settled = 0.7 + 0.3 * Math.Exp(-15 * (progress - when));
            layers.Add(new Layer(depthM * Math.Min(1, (progress - when) / StormLength) * settled, FreshDensityKgM3 / settled));
        }
        Melt(layers, MeltMm(step));
        if (wet > 0)
            Soak(layers, wet * MostWetness);

        layers = layers.ConvertAll(layer => layer with { IsMixture = true });

        // Wet snow's surface reflects more, and refrozen snow has coarser grains.
        var pack = new Pack(layers)
        {
            Crusts = AutumnCrust,
            ExtinctionPerM = 0.05,
            ExtinctionFrequencyPower = 2.5,
            Moment = step,
        };
        double leadDegPerDeg = new Snow { DepthM = pack.DepthM }.ZetaDegAt(1);
        Law Changed(Law law, double byDb) => law with { Sigma0Db = law.Sigma0Db + byDb, HhLeadDegPerDeg = leadDegPerDeg };
        return pack with
        {
            Surface = pack.Surface with
            {
                Law = Changed(pack.Surface.Law with { Correlation = pack.Volume.Correlation }, 6 * wet),
            },
            Volume = Changed(pack.Volume, 3 * Math.Min(1, 2 * Thaw(elapsed))),
            Ground = pack.Ground with { Law = Changed(pack.Ground.Law, 0) },
        };
    }

    /// <summary>Takes water off the top.</summary>
    private static void Melt(List<Layer> layers, double meltMm)
    {
        for (; meltMm >= layers[^1].WaterEquivalentMm; layers.RemoveAt(layers.Count - 1))
            meltMm -= layers[^1].WaterEquivalentMm;
        layers[^1] = layers[^1] with { ThicknessM = layers[^1].ThicknessM - meltMm / layers[^1].DensityKgM3 };
    }

    /// <summary>Turns some of the ice near the top into water, which leaves the water equivalent as it was.</summary>
    private static void Soak(List<Layer> layers, double wetness)
    {
        double leftM = WetDepthM;
        for (int i = layers.Count - 1; i >= 0 && leftM > 0; i--)
        {
            Layer dry = layers[i];
            layers[i] = dry with
            {
                ThicknessM = Math.Min(leftM, dry.ThicknessM),
                DensityKgM3 = dry.DensityKgM3 - 1000 * wetness,
                Wetness = wetness,
            };
            if (dry.ThicknessM > leftM)
                layers.Insert(i, dry with { ThicknessM = dry.ThicknessM - leftM });
            leftM -= dry.ThicknessM;
        }
    }
}
