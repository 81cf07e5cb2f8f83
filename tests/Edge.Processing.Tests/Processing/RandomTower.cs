using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Processing;

internal enum Cover
{
    Dry,
    Wet,
    Bare,
}

/// <summary>One look of a tower, and what the simulator put there.</summary>
internal sealed record TowerLook(RandomTower Tower, Pack Pack, Truth Truth, ResultRecord Result)
{
    public bool IsNadir => Result.IncidenceDeg == 0;

    /// <summary>Few looks is what the interval is for, and is no excuse for a miss.</summary>
    public bool IsFlagged => Result.Flags.Any(flag => flag != Flag.FewLooks);

    public Reading Sigma0 =>
        Tower.Polarisation == Polarisation.Vv
            ? new(Truth.Sigma0Db, Result.Sigma0VvDb, Result.Sigma0VvLowDb, Result.Sigma0VvHighDb)
            : new(Truth.Sigma0Db, Result.Sigma0HhDb, Result.Sigma0HhLowDb, Result.Sigma0HhHighDb);

    public Reading Sigma0Far =>
        Tower.Polarisation == Polarisation.Vv
            ? new(Truth.Sigma0FarDb, Result.Sigma0FarVvDb, Result.Sigma0FarVvLowDb, Result.Sigma0FarVvHighDb)
            : new(Truth.Sigma0FarDb, Result.Sigma0FarHhDb, Result.Sigma0FarHhLowDb, Result.Sigma0FarHhHighDb);

    public Reading Depth => Reading.OfDepth(Pack, Result);

    public Reading Water => Reading.OfWater(Pack, Result);
}

/// <summary>A value with its interval, beside the truth.</summary>
internal readonly record struct Reading(double Truth, double? Value, double? Low, double? High)
{
    public double Error => Value.Value - Truth;

    public bool Covers => !(Truth < Low || Truth > High);

    public bool IsGrossMiss => Math.Abs(Error) > High - Low;

    public static Reading OfDepth(Pack pack, ResultRecord result) =>
        new(pack.DepthM, result.SnowDepthM, result.SnowDepthLowM, result.SnowDepthHighM);

    public static Reading OfWater(Pack pack, ResultRecord result) =>
        new(
            pack.WaterEquivalentMm,
            result.SnowWaterEquivalentMm,
            result.SnowWaterEquivalentLowMm,
            result.SnowWaterEquivalentHighMm
        );
}

/// <summary>A radar, a site and a pack drawn from a seed, on the simulator's scene, which shares nothing with the core.</summary>
internal sealed class RandomTower
{
    public const double SurveyErrorM = 0.005;

    private const int Spots = 6;
    private const double SphereM = 0.3;

    private readonly Random _random;
    private readonly int _seed;
    private readonly FrequencyGrid _grid;
    private readonly Horns _horns;
    private readonly AntennaSettings _antenna;
    private readonly double _baselineM;

    public RandomTower(int seed)
    {
        (_seed, _random) = (seed, new Random(seed * 7919 + 1));
        (BandName, double startGhz, double widthGhz, WidthDeg, HeightM) = _random.Next(9) switch
        {
            0 => ("L", 1.1, 0.6, Between(15, 30), Between(5, 10)),
            < 4 => ("C", 5.0, Between(0.6, 1), Between(10, 22), Between(3.5, 6)),
            < 7 => ("X", 9.1, Between(0.8, 1.5), Between(5, 14), Between(4, 9)),
            _ => ("Ku", 16.0, Between(0.5, 2), Between(3, 10), Between(4, 9)),
        };
        _grid = FrequencyGrid.Between(startGhz * 1e9, (startGhz + widthGhz) * 1e9, widthGhz > 1.2 ? 401 : 201);
        Cover = _random.Next(5) switch
        {
            0 => Cover.Wet,
            1 => Cover.Bare,
            _ => Cover.Dry,
        };
        SlopeDeg = Chance(0.4) ? Between(-10, 12) : 0;
        Polarisation = Chance(0.7) ? Polarisation.Vv : Polarisation.Hh;
        _baselineM = Chance(0.35) ? Between(0.2, 0.7) * WidthDeg / 18 * HeightM / 4 : 0;
        HasSidelobes = Chance(0.25);
        double ratio = Chance(0.4) ? Between(0.8, 1.25) : 1;
        (_horns, _antenna) = HasSidelobes
            ? Lobed()
            : (
                Horns.Gaussian(WidthDeg * ratio, WidthDeg / ratio, _baselineM),
                new AntennaSettings(AntennaModel.Gaussian)
                {
                    EPlaneDeg =
                    [
                        [0, WidthDeg * ratio],
                    ],
                    HPlaneDeg =
                    [
                        [0, WidthDeg / ratio],
                    ],
                }
            );
        double[] oblique = Chance(0.3) ? [Between(30, 55)] : [Between(28, 33), Between(38, 43), Between(48, 55)];
        AnglesDeg = Chance(0.4) && Math.Abs(SlopeDeg) < WidthDeg / 3 ? [0, .. oblique] : oblique;
    }

    public string BandName { get; }
    public Cover Cover { get; }
    public double HeightM { get; }
    public double WidthDeg { get; }
    public double SlopeDeg { get; }
    public bool HasSidelobes { get; }
    public Polarisation Polarisation { get; }
    public double[] AnglesDeg { get; init; }

    private double CentreHz => (_grid.StartHz + _grid.StopHz) / 2;

    public override string ToString() =>
        $"seed {_seed}: {Cover} {BandName} {(_grid.StopHz - _grid.StartHz) / 1e9:F1} GHz wide, {WidthDeg:F0}° beam, {HeightM:F1} m up, "
        + $"slope {SlopeDeg:F0}°, baseline {_baselineM:F1} m{(HasSidelobes ? ", sidelobes" : "")}, {AnglesDeg.Length} looks";

    public IEnumerable<TowerLook> Scan()
    {
        var channels = (Channels)(1 << (int)Polarisation);
        var stand = new Stand(HeightM + SurveyErrorM * Between(-1.73, 1.73), SlopeDeg);
        var quiet = new Scene(_horns, stand, _grid, _seed) { Channels = channels, NoiseRms = 1e-7 };
        Pack usual = DrawPack();

        // Each footprint has its own depth, a few per cent from the others.
        Pack[] packs = [.. AnglesDeg.Select(_ => Deepened(usual, Between(0.95, 1.05)))];
        double echo =
            double.Exp10(quiet.Truth(usual, Polarisation, 45, CentreHz).Sigma0Db / 10) * _antenna.Create().Illumination(CentreHz);
        var scene = new Scene(_horns, stand, _grid, _seed)
        {
            Channels = channels,
            NoiseRms = Math.Sqrt(echo / (4 * Math.PI)) / HeightM * double.Exp10(-Between(15, 40) / 20),
        };
        double targetM = Math.Max(HeightM, 2.1 * SphereM * SphereM * CentreHz / FrequencyGrid.LightSpeedMPerS);
        var radar = new RadarProcessor(
            new ProcessingSettings(HeightM, _antenna with { BaselineM = _baselineM })
            {
                SlopeDeg = SlopeDeg,
                RetrieveNadirSnow = true,
            },
            new Calibration(
                new TargetSettings(TargetShape.Sphere, SphereM, targetM),
                quiet.Sphere(SphereM, targetM),
                quiet.Sky(),
                null
            )
        );
        IEnumerable<Look> looks = AnglesDeg.Select(
            (angleDeg, look) =>
                new Look
                {
                    IncidenceDeg = angleDeg,
                    Spots = [.. Enumerable.Range(0, Spots).Select(spot => scene.Look(packs[look], angleDeg, spot))],
                    Sky = scene.Sky(),
                }
        );
        return radar
            .ProcessScan(looks)
            .Select(
                (output, look) =>
                    new TowerLook(
                        this,
                        packs[look],
                        scene.Truth(packs[look], Polarisation, AnglesDeg[look], CentreHz),
                        output.Results[0]
                    )
            );
    }

    private static Pack Deepened(Pack pack, double factor) =>
        pack with
        {
            Layers = [.. pack.Layers.Select(layer => layer with { ThicknessM = layer.ThicknessM * factor })],
            Crusts = [.. pack.Crusts.Select(crust => crust with { HeightM = crust.HeightM * factor })],
        };

    private Pack DrawPack()
    {
        double groundDb = Between(-18, -8),
            depthM = Between(0.2, Math.Min(2, 0.4 * HeightM));
        Pack bare = Pack.Bare with
        {
            Ground = new Boundary(new Law(groundDb) { DbPerDeg = -Between(0.05, 0.35) })
            {
                MirrorShare = Chance(0.5) ? Between(0.1, 0.8) : 0,
                DiffuseShare = Between(0, 0.2),
                RmsSlope = Between(0.1, 0.25),
            },
        };
        if (Cover == Cover.Bare)
            return bare;
        if (Cover == Cover.Wet)
        {
            return bare with
            {
                Layers = [new Layer(depthM, Between(300, 450)) { Wetness = Between(0.03, 0.07) }],
                Surface = new Boundary(new Law(Between(-27, -17)) { DbPerDeg = -Between(0.1, 0.45) })
                {
                    MirrorShare = Between(0.2, 0.9),
                },
                Volume = new Law(Between(-30, -15)) { CosinePower = 1 },
            };
        }

        double snowDb = groundDb + (BandName == "Ku" ? Between(-8, 6) : -Between(10, 25)),
            density = Between(200, 380);
        Crust DrawCrust() =>
            new(
                depthM * Between(0.15, 0.85),
                new Boundary(new Law(snowDb - Between(3, 12)) { DbPerDeg = -0.25 }) { MirrorShare = Between(0.2, 1) }
            );
        Layer DrawLayer(double denser) => new(depthM / 3, density + denser) { BrightnessDb = Between(-2.5, 2.5) };
        return bare with
        {
            Layers = [DrawLayer(Between(0, 50)), DrawLayer(0), DrawLayer(-Between(0, 80))],
            Surface = new Boundary(new Law(snowDb - Between(2, 15)) { DbPerDeg = -Between(0.1, 0.4) })
            {
                MirrorShare = Between(0.3, 1),
            },
            Volume = new Law(snowDb - 10 * Math.Log10(depthM) - 2) { CosinePower = Between(0.5, 1.5) },
            VolumeTrendDbPerM = Between(-2, 5) / depthM,
            ExtinctionPerM = BandName == "Ku" ? Between(0.05, 0.4) : Between(0, 0.08),
            Crusts = [.. Enumerable.Range(0, _random.Next(3)).Select(_ => DrawCrust())],
        };
    }

    /// <summary>A Gaussian main lobe over sidelobes that start 15 to 25 dB down.</summary>
    private (Horns, AntennaSettings) Lobed()
    {
        double firstLobe = double.Exp10(-Between(15, 25) / 10);
        double[] anglesDeg = [.. Enumerable.Range(0, 361).Select(step => step / 4.0)];
        double GainDb(double widths)
        {
            double lobes =
                widths < 1.1 ? 0 : (0.02 + Math.Pow(double.SinPi((widths - 1.1) / 0.9), 2)) * Math.Pow(1.55 / widths, 2.5);
            return 10 * Math.Log10(Math.Pow(0.5, 4 * widths * widths) + firstLobe * lobes);
        }
        double[][] pattern = [.. anglesDeg.Select(angleDeg => new[] { 0, angleDeg, GainDb(angleDeg / WidthDeg) })];
        return (Horns.Tabulated(pattern, _baselineM), new AntennaSettings(AntennaModel.Pattern) { Pattern = pattern });
    }

    private double Between(double low, double high) => low + (high - low) * _random.NextDouble();

    private bool Chance(double share) => _random.NextDouble() < share;
}
