using System.Numerics;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>A point that echoes.</summary>
/// <param name="Part">Whose law it follows: an index into the sheets, or one past them for the volume.</param>
/// <param name="Size">Its amplitude at the radar for a σ⁰ of 1, before gain and loss.</param>
/// <param name="Vv">Its speckle, with a mean power of 1.</param>
internal readonly record struct Scatterer(int Part, Sight Sight, double Size, Complex Vv, Complex Cross, Complex Hh);

/// <summary>
/// The scatterers of one spot. Each has its place for good, and the snow decides only which are there and how the wave gets
/// to them.
/// </summary>
internal readonly struct Scatterers(Aperture aperture, Setting setting, Spread spread, Boresight boresight, Dice spot)
{
    // Steps that fill a square evenly, however many are taken.
    private const double AlongStep = 0.6180339887498949,
        AcrossStep = 0.41421356237309515;

    // Snow that falls or settles by this much has a wholly new surface.
    private const double SkinM = 0.004;

    // This wetness leaves 1/e of the speckle as it was.
    private const double StirringWetness = 0.003;

    // The volume has as many scatterers in this depth as a sheet has, or more where the range cells are fine.
    private const double DepthLikeSheetM = 0.6,
        PerRangeCell = 16,
        MostInHeight = 30_000;

    private const int VolumeId = -1;

    private readonly double _kept = Math.Exp(-setting.Wetness / StirringWetness);

    public void AddTo(List<Scatterer> all, double rangeCellM)
    {
        if (spread.Count == 0)
            return;
        for (int part = 0; part < setting.Sheets.Count; part++)
        {
            if (!setting.Laws[part].IsSilent)
                AddSheet(all, part, setting.Sheets[part]);
        }
        if (!setting.Pack.Volume.IsSilent)
            AddVolume(all, rangeCellM);
    }

    private void AddSheet(List<Scatterer> all, int part, Sheet sheet)
    {
        Dice sheetDice = spot.For(sheet.Id);
        double sheetM = sheet.HeightM * setting.Stand.CosSlope,
            firstAcross = sheetDice.Uniform;
        for (int i = 0; i < spread.Count; i++)
        {
            Dice dice = sheetDice.For(i);
            double heightM = sheetM;
            if (sheet.Id == Sheet.SurfaceId)
            {
                // The surface does not carry its scatterers along. Each gives way to another as the surface passes.
                double offset = dice.Uniform,
                    level = Math.Round(sheetM / SkinM + offset);
                (heightM, dice) = ((level - offset) * SkinM, dice.For((long)level));
            }
            Add(all, part, dice, (i + dice.Uniform) / spread.Count, firstAcross + i * AlongStep, heightM, 1.0 / spread.Count);
        }
    }

    private void AddVolume(List<Scatterer> all, double rangeCellM)
    {
        Medium medium = setting.Medium;
        Dice volumeDice = spot.For(VolumeId);
        double stepM = Math.Max(
                medium.AntennaM / MostInHeight,
                Math.Min(DepthLikeSheetM / spread.Count, rangeCellM / PerRangeCell)
            ),
            firstAlong = volumeDice.Uniform,
            firstAcross = volumeDice.For(VolumeId).Uniform,
            perNormalM = 1 / setting.Stand.CosSlope;
        for (int i = 0; ; i++)
        {
            Dice dice = volumeDice.For(i);
            double heightM = (i + dice.Uniform) * stepM;
            if (heightM >= medium.SurfaceM)
                return;
            double levelDb =
                    medium.BrightnessDbAt(heightM) + setting.Pack.VolumeTrendDbPerM * (medium.SurfaceM - heightM) * perNormalM,
                share = stepM * perNormalM * MathF.Exp((float)(levelDb * Math.Log(10) / 10));
            Add(all, setting.Sheets.Count, dice, firstAlong + i * AlongStep, firstAcross + i * AcrossStep, heightM, share);
        }
    }

    private void Add(List<Scatterer> all, int part, Dice dice, double along, double across, double heightM, double share)
    {
        (double xM, double yM, double areaM2) = spread.Place(
            along - Math.Floor(along),
            across - Math.Floor(across),
            setting.Medium.AntennaM - heightM
        );
        Sight sight = aperture.See(setting.Medium, boresight, xM, yM, heightM);
        Law law = setting.Laws[part];
        Complex vv = Speckle(dice, 0),
            hh = law.Correlation * vv + Math.Sqrt(1 - law.Correlation * law.Correlation) * Speckle(dice, 2);
        if (law.HhLeadDegPerDeg != 0)
        {
            (float sine, float cosine) = MathF.SinCos((float)double.DegreesToRadians(law.HhLeadDegPerDeg * sight.IncidenceDeg));
            hh *= new Complex(cosine, sine);
        }
        all.Add(
            new Scatterer(part, sight, sight.Spreading * Math.Sqrt(share * areaM2 / (4 * Math.PI)), vv, Speckle(dice, 1), hh)
        );
    }

    private Complex Speckle(Dice dice, int which) =>
        _kept == 1
            ? dice.Gaussian(which)
            : _kept * dice.Gaussian(which) + Math.Sqrt(1 - _kept * _kept) * dice.For(setting.Pack.Moment).Gaussian(which);
}
