using System.Numerics;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>The scene of one radar, built as its settings say. It keeps the echoes of snow that has not changed.</summary>
internal sealed class View
{
    private const int MostKeptSpots = 256,
        MostKeptPoints = 50_000;

    private readonly RadarSettings _radar;
    private readonly Aperture _aperture;
    private readonly Dictionary<(Spot, double, Tones), Complex[]?[]> _kept = [];
    private (Snow Snow, Pack Pack)? _last;

    public View(RadarSettings radar, int seed)
    {
        (_radar, _aperture) = (radar, ApertureOf(radar.Processing.Antenna));
        Scene = new Scene(_aperture, StandOf(radar.Processing), radar.Grid, seed);
        Target = radar.Target is null ? null : new TargetEcho(radar, _aperture, StandOf(radar.Processing), seed);
    }

    public Scene Scene { get; }

    /// <summary>Null for a radar with no calibration target.</summary>
    public TargetEcho? Target { get; }

    /// <summary>From where σ⁰ is defined: a plane wave does not spread, and so comes from infinitely far.</summary>
    public static Stand SeenFrom(ProcessingSettings settings) =>
        settings.Antenna.Model == AntennaModel.PlaneWave ? new(double.PositiveInfinity, settings.SlopeDeg) : StandOf(settings);

    /// <returns>By polarisation, not to be changed; null for those that the radar lacks.</returns>
    public Complex[]?[] Echoes(Snow snow, Spot spot, double incidenceDeg, Tones tones)
    {
        snow = snow with { AirTemperatureC = 0 };
        if (_last?.Snow != snow)
        {
            _last = (snow, PackOf(snow));
            _kept.Clear();
        }
        if (_kept.TryGetValue((spot, incidenceDeg, tones), out Complex[]?[]? echoes))
            return echoes;
        if (_kept.Count >= Math.Min(MostKeptSpots, MostKeptPoints / Math.Max(1, tones.Count)))
            _kept.Clear();
        return _kept[(spot, incidenceDeg, tones)] = Scene.Echoes(_last.Value.Pack, spot, incidenceDeg, tones, _radar.Channels);
    }

    private static Stand StandOf(ProcessingSettings settings) => new(settings.HeightM, settings.SlopeDeg);

    private static Aperture ApertureOf(AntennaSettings antenna) =>
        antenna.Model switch
        {
            AntennaModel.PlaneWave => new Column(antenna.HorizontalDiameterM, antenna.VerticalDiameterM),
            AntennaModel.Pattern => Horns.Tabulated(antenna.Pattern, antenna.BaselineM ?? 0),
            _ when antenna.EPlaneDeg.Count > 0 => new GaussianHorns(antenna.EPlaneDeg, antenna.HPlaneDeg, antenna.BaselineM ?? 0),
            _ => new GaussianHorns(antenna.BeamwidthDeg, antenna.BeamwidthDeg, antenna.BaselineM ?? 0),
        };

    private Pack PackOf(Snow snow)
    {
        double centreHz = (_radar.Grid.StartHz + _radar.Grid.StopHz) / 2;
        return snow.Layered
            ?? new PlainSnow(snow, SeenFrom(_radar.Processing)).ToPack(_aperture.MirrorLikeUnitSigma0(centreHz), centreHz);
    }
}
