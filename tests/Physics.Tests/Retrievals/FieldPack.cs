using System.Numerics;
using MathNet.Numerics.Distributions;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Physics.Surfaces;

namespace SnowRadar.Physics.Tests.Retrievals;

/// <summary>A random pack of three to seven layers, on a ground that scatters by a law which no fit has.</summary>
internal sealed class FieldPack
{
    public const double SpeckleDb = 0.5;

    private readonly Random _random;
    private readonly double _groundPermittivity,
        _groundHeightM,
        _slopeSquared;
    private readonly bool _isFaceted;

    public FieldPack(int seed)
    {
        _random = new Random(seed);
        (double depthM, double topM, double footM) = (Between(0.3, 1.8), Between(6e-5, 1.3e-4), Between(1.5e-4, 3.5e-4));
        double[] shares = [.. Enumerable.Range(0, _random.Next(3, 8)).Select(_ => Between(1, 3))];
        Layers =
        [
            .. shares.Select(
                (share, index) =>
                {
                    double down = index / (shares.Length - 1.0);
                    return new PitLayer(
                        depthM * share / shares.Sum(),
                        (170 + 130 * down) * Between(0.78, 1.28),
                        topM * Math.Pow(footM / topM, down) * Between(0.85, 1.18),
                        -14 + 11 * down
                    );
                }
            ),
        ];
        (_groundPermittivity, _groundHeightM, _slopeSquared) = (Between(3.2, 9), Between(5e-4, 5e-3), Between(0.04, 0.15));
        _isFaceted = seed % 3 == 0;
    }

    public PitLayer[] Layers { get; }

    public double WaterEquivalentMm => Layers.Sum(layer => layer.WaterEquivalentMm);

    /// <summary>As a hurried pit has it: two layers, each a little wrong, and all grains too small by a factor.</summary>
    public PitLayer[] Pit(double scale) =>
        [
            .. Layers
                .Chunk((Layers.Length + 1) / 2)
                .Select(layers =>
                {
                    double thicknessM = layers.Sum(layer => layer.ThicknessM);
                    double Mean(Func<PitLayer, double> value) =>
                        layers.Sum(layer => layer.ThicknessM * value(layer)) / thicknessM;
                    return new PitLayer(
                        thicknessM * Between(0.9, 1.1),
                        Mean(layer => layer.DensityKgM3) * Between(0.9, 1.1),
                        Mean(layer => layer.CorrelationLengthM) * Between(0.95, 1.05) / scale,
                        -8
                    );
                }),
        ];

    /// <summary>One scan in vv and hh, with speckle and an error in each band's calibration.</summary>
    public Observation[] Scan(double[] freqsGhz, double[] anglesDeg) =>
        [
            .. from freqGhz in freqsGhz
            let gainDb = Normal.Sample(_random, 0, SharedErrors.UsualCalibrationDb)
            from angleDeg in anglesDeg
            let sharedDb = Normal.Sample(_random, 0, SpeckleDb / Math.Sqrt(2))
            from isHh in new[] { false, true }
            let view = new View(freqGhz, angleDeg, isHh)
            select new Observation(
                view,
                Decibels.FromPower(Sigma0(view)) + gainDb + sharedDb + Normal.Sample(_random, 0, SpeckleDb / Math.Sqrt(2)),
                SpeckleDb
            ),
        ];

    /// <summary>Even in the logarithm.</summary>
    public double Between(double least, double most) => least * Math.Pow(most / least, _random.NextDouble());

    private double Sigma0(View view)
    {
        // Any ground tells what the pack lets through, if it is also seen under a mere film of the last layer.
        RoughSurface probe = SnowpackMatzler1998.Ground(_groundPermittivity, 0.003, 0.02);
        SnowpackEcho Echo(PitLayer[] layers) =>
            new SnowpackMatzler1998(layers, view.FreqGhz).Sigma0(view.IncidenceDeg, probe) is var (vv, hh) && view.IsHh ? hh : vv;
        SnowpackEcho pack = Echo(Layers),
            film = Echo([new(1e-6, Layers[^1].DensityKgM3, 0, -3)]);
        return pack.SnowSigma0 + pack.GroundSigma0 / film.GroundSigma0 * GroundSigma0(view);
    }

    /// <summary>Geometrical optics, or the empirical law of Oh et al. (1992), under snow with a permittivity of 1.55.</summary>
    private double GroundSigma0(View view)
    {
        const double Snow = 1.55;
        double airRad = double.DegreesToRadians(view.IncidenceDeg),
            rad = Math.Asin(Math.Sin(airRad) / Math.Sqrt(Snow)),
            cos = Math.Cos(rad),
            spreading = Math.Pow(Math.Cos(airRad) / cos, 2) / Snow,
            index = Math.Sqrt(_groundPermittivity / Snow),
            head = Math.Pow((index - 1) / (index + 1), 2);
        if (_isFaceted)
            return spreading
                * head
                * Math.Exp(-Math.Pow(Math.Tan(rad), 2) / (2 * _slopeSquared))
                / (2 * _slopeSquared * Math.Pow(cos, 4));
        double ks = 2 * Math.PI * view.FreqGhz / 0.2998 * Math.Sqrt(Snow) * _groundHeightM,
            rootRatio = 1 - Math.Pow(2 * rad / Math.PI, 1 / (3 * head)) * Math.Exp(-ks);
        (Complex v, Complex h) = Fresnel1823.Reflection(index * index, double.RadiansToDegrees(rad));
        double mean = 0.7 * (1 - Math.Exp(-0.65 * Math.Pow(ks, 1.8))) * Math.Pow(cos, 3) * (v * v + h * h).Magnitude;
        return spreading * mean * (view.IsHh ? rootRatio : 1 / rootRatio);
    }
}
