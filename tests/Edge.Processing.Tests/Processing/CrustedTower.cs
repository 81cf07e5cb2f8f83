using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Processing;

public enum Crusting
{
    None,
    MidPack,
    OverBrightGround,
    OverFaintGround,
    OverRoughGround,
    TwoOverGround,
    UnderNewSnow,
    UnderRoughNewSnow,
    TwoUnderNewSnow,
    AtBothEnds,
}

/// <summary>A nadir look, 0.5 to 4 GHz wide, at a pack drawn from a seed whose crusts lie close to its top or its foot.</summary>
internal sealed class CrustedTower
{
    private const double SphereM = 0.3;

    private readonly Random _random;
    private readonly int _seed;
    private readonly double _heightM;

    public CrustedTower(Crusting crusting, int seed, double leastGapCells = 0.2, double mostGapCells = 3)
    {
        _seed = seed * 16 + (int)crusting;
        _random = new Random(_seed * 7919 + 3);
        double widthHz = 0.5e9 * Math.Pow(8, Between(0, 1)),
            startHz = widthHz < 1e9 && seed % 2 == 0 ? 5e9 : Between(9e9, 14e9);
        Grid = FrequencyGrid.Between(startHz, startHz + widthHz, widthHz > 2e9 ? 401 : 201);
        (_heightM, WidthDeg, GapCells) = (Between(3.5, 6), Between(6, 18), Between(leastGapCells, mostGapCells));
        Pack = DrawPack(crusting);
    }

    public FrequencyGrid Grid { get; }
    public double WidthDeg { get; }
    public Pack Pack { get; }
    public int Spots { get; init; } = 6;

    /// <summary>Between the echo of the surface or the ground, and that of the nearest crust.</summary>
    public double GapCells { get; }

    private RadarProcessor CreateRadar()
    {
        var quiet = new Scene(Horns.Gaussian(WidthDeg, WidthDeg, 0), new Stand(_heightM), Grid, _seed)
        {
            Channels = Channels.Vv,
            NoiseRms = 1e-7,
        };
        double targetM = 2.1 * SphereM * SphereM * Grid.StopHz / FrequencyGrid.LightSpeedMPerS;
        var antenna = new AntennaSettings(AntennaModel.Gaussian)
        {
            EPlaneDeg =
            [
                [0, WidthDeg],
            ],
            HPlaneDeg =
            [
                [0, WidthDeg],
            ],
        };
        return new RadarProcessor(
            new ProcessingSettings(_heightM, antenna) { RetrieveNadirSnow = true },
            new Calibration(
                new TargetSettings(TargetShape.Sphere, SphereM, targetM),
                quiet.Sphere(SphereM, targetM),
                quiet.Sky(),
                null
            )
        );
    }

    private Look CreateLook()
    {
        var stand = new Stand(_heightM + RandomTower.SurveyErrorM * Between(-1.73, 1.73));
        var scene = new Scene(Horns.Gaussian(WidthDeg, WidthDeg, 0), stand, Grid, _seed)
        {
            Channels = Channels.Vv,

            // Each sample's noise is 15 to 40 dB below the echo of a mirror that returns 1%.
            NoiseRms = 0.05 / _heightM * double.Exp10(-Between(15, 40) / 20),
        };
        return new Look
        {
            IncidenceDeg = 0,
            Spots = [.. Enumerable.Range(0, Spots).Select(spot => scene.Look(Pack, 0, spot))],
            Sky = scene.Sky(),
        };
    }

    public ResultRecord Measure() => CreateRadar().ProcessScan([CreateLook()]).Single().Results[0];

    private Pack DrawPack(Crusting crusting)
    {
        bool isAtTop = crusting >= Crusting.UnderNewSnow;
        var old = new Layer(Math.Max(Between(0.6, 1.3), 4.5 * Grid.RangeCellM), Between(220, 380));
        var fresh = new Layer(Between(0.05, 0.2), Between(50, 160));
        double oldCellM = Grid.RangeCellM / Math.Sqrt(old.Permittivity),
            gapM = GapCells * oldCellM,
            nextM = Between(0.5, 2) * oldCellM;
        if (isAtTop)
            fresh = fresh with { ThicknessM = GapCells * Grid.RangeCellM / Math.Sqrt(fresh.Permittivity) };
        double[] heightsM = crusting switch
        {
            Crusting.None => [],
            Crusting.MidPack => [old.ThicknessM * Between(0.5, 0.6)],
            Crusting.TwoOverGround => [gapM, gapM + nextM],
            Crusting.TwoUnderNewSnow => [old.ThicknessM, old.ThicknessM - nextM],
            Crusting.AtBothEnds => [old.ThicknessM, gapM],
            _ => [isAtTop ? old.ThicknessM : gapM],
        };
        bool isRough = crusting == Crusting.OverRoughGround || (crusting <= Crusting.MidPack && Between(0, 1) < 0.35),
            isFaint = crusting == Crusting.OverFaintGround || (crusting <= Crusting.MidPack && Between(0, 1) < 0.3);
        return new Pack([old, fresh])
        {
            Surface = new Boundary(new Law(Between(-42, -30)) { DbPerDeg = -0.25 })
            {
                MirrorShare = crusting == Crusting.UnderRoughNewSnow ? Between(0.05, 0.3) : Between(0.4, 1),
                DiffuseShare = crusting == Crusting.UnderRoughNewSnow ? Between(0.3, 0.7) : 0,
            },
            Volume = new Law(Between(-32, -18)) { CosinePower = 1 },
            ExtinctionPerM = Between(0, 0.15),
            Crusts = [.. heightsM.Select(DrawCrust)],
            GroundPermittivity = isFaint ? Between(2.6, 3.5) : Between(4, 9),
            Ground = new Boundary(new Law(Between(-18, -10) - (isFaint ? 6 : 0)) { DbPerDeg = -Between(0.05, 0.3) })
            {
                MirrorShare = isRough ? 0 : Between(0.2, 0.8),
                DiffuseShare = isRough ? Between(0.4, 1) : Between(0, 0.2),
                RmsSlope = Between(0.1, 0.25),
            },
        };
    }

    private Crust DrawCrust(double heightM) =>
        new(
            heightM,
            new Boundary(new Law(Between(-35, -22)) { DbPerDeg = -0.25 })
            {
                Reflectivity = double.Exp10(Between(-2.5, -1)),
                MirrorShare = Between(0.4, 1),
                DiffuseShare = Between(0, 0.2),
            }
        );

    private double Between(double low, double high) => low + (high - low) * _random.NextDouble();
}
