using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes.Packs;

/// <summary>Where the antenna stands.</summary>
/// <param name="HeightM">Vertical, above snow-free ground. Infinite for a plane wave.</param>
/// <param name="SlopeDeg">Positive when the ground rises away from the antenna, whichever way that faces.</param>
internal readonly record struct Stand(double HeightM, double SlopeDeg = 0)
{
    /// <summary>Turns a vertical length into one along the ground's normal.</summary>
    public double CosSlope => double.CosPi(SlopeDeg / 180);
}

/// <summary>What a radar should find along its boresight, as ratios and without mirror echoes. No ray or scatterer goes into it.</summary>
/// <param name="Sigma0">What a pencil beam sees from the antenna, referred to the snow's surface.</param>
/// <param name="SnowFar">What a plane wave sees of the surface, the volume and the crusts.</param>
/// <param name="GroundFar">What it sees of the ground, through the snow.</param>
/// <param name="Ground">The ground's part of <paramref name="Sigma0"/>.</param>
internal readonly record struct Truth(double Sigma0, double SnowFar, double GroundFar, double Ground)
{
    private const int StepsPerLayer = 24;

    public double Sigma0Db => 10 * Math.Log10(Sigma0);

    public double Sigma0FarDb => 10 * Math.Log10(SnowFar + GroundFar);

    public double SnowDb => 10 * Math.Log10(SnowFar);

    public double GroundDb => 10 * Math.Log10(GroundFar);

    /// <param name="incidenceDeg">From the vertical, as the mount has it.</param>
    public static Truth Of(Pack pack, Stand stand, Polarisation polarisation, double incidenceDeg, double frequencyHz)
    {
        double localDeg = Math.Abs(incidenceDeg - stand.SlopeDeg),
            depthM = pack.DepthM,
            cosine = double.CosPi(localDeg / 180),
            rangeM = (stand.HeightM - depthM) * stand.CosSlope / cosine;

        // For each vertical metre of a layer: the two-way loss, and the growth of the ray tube's two widths.
        (double Loss, double Across, double Along) Rates(Layer layer)
        {
            double cosineSquared = 1 - (1 - cosine * cosine) / layer.Permittivity,
                pathM = stand.CosSlope / Math.Sqrt(cosineSquared),
                across = pathM / Math.Sqrt(layer.Permittivity) / rangeM;
            double extinction = pack.ExtinctionPerMAt(frequencyHz) + layer.WaterLossShare * Layer.WaterLossPerM(frequencyHz);
            return (2 * extinction * pathM, across, across * cosine * cosine / cosineSquared);
        }

        List<Sheet> sheets = pack.Sheets();
        double volume = pack.Volume.At(polarisation, localDeg, frequencyHz);
        double topM = depthM,
            loss = 0,
            across = 1,
            along = 1,
            snowFar = 0,
            snowNear = 0;
        int next = 0;
        foreach (Layer layer in pack.Layers.Reverse())
        {
            (double Loss, double Across, double Along) rate = Rates(layer);
            void Add(double sigma0, double belowM)
            {
                double far = sigma0 * Math.Exp(-loss - rate.Loss * belowM);
                snowFar += far;
                snowNear += far / ((across + rate.Across * belowM) * (along + rate.Along * belowM));
            }

            for (; sheets[next].Id != Sheet.GroundId && sheets[next].HeightM >= topM - layer.ThicknessM; next++)
                Add(sheets[next].Law.At(polarisation, localDeg, frequencyHz), topM - sheets[next].HeightM);

            // Each step's exponential is integrated exactly, since wet snow may swallow the wave within one.
            double stepM = layer.ThicknessM / StepsPerLayer,
                half = Math.Clamp((rate.Loss - pack.VolumeTrendDbPerM * Math.Log(10) / 10) * stepM / 2, -300, 300),
                widthM = half == 0 ? stepM : stepM * Math.Sinh(half) / half;
            for (int step = 0; step < StepsPerLayer; step++)
            {
                double belowM = (step + 0.5) * stepM,
                    levelDb = layer.BrightnessDb + pack.VolumeTrendDbPerM * (depthM - topM + belowM);
                Add(volume * widthM * double.Exp10(levelDb / 10), belowM);
            }
            topM -= layer.ThicknessM;
            loss += rate.Loss * layer.ThicknessM;
            across += rate.Across * layer.ThicknessM;
            along += rate.Along * layer.ThicknessM;
        }

        double groundFar = sheets[^1].Law.At(polarisation, localDeg, frequencyHz) * Math.Exp(-loss),
            ground = groundFar / (across * along);
        return new Truth(snowNear + ground, snowFar, groundFar, ground);
    }
}
