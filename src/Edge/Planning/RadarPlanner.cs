using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Scanning;
using SnowRadar.Physics;
using static System.FormattableString;

namespace SnowRadar.Edge.Planning;

/// <summary>Forecasts the levels at one radar's receiver, and judges what holds for all its looks.</summary>
internal sealed class RadarPlanner(RadarSettings radar, SignalChain chain, ScanSettings scan)
{
    private const double HeadroomDb = 3,
        WetGroundReflectivity = 0.3;

    // An aperture is about this many wavelengths across, over its beam's width in degrees.
    private const double WavelengthDegrees = 70;

    // The core gives a loop up below 25 dB.
    private const double LeastLoopSnrDb = 30;

    // Deep snow takes this share of the height.
    private const double SnowShare = 0.25;

    /// <summary>2D²/λ at the end of the sweep where it is furthest.</summary>
    public double? FarFieldM =>
        new[] { radar.Grid.StartHz, radar.Grid.StopHz }.Max(frequencyHz =>
            radar.Processing.Antenna.WidthsDegAt(frequencyHz) is var (e, h)
                ? 2 * Math.Pow(WavelengthDegrees / Math.Min(e, h), 2) * FrequencyGrid.LightSpeedMPerS / frequencyHz
                : (double?)null
        );

    public RadarForecast Forecast(IReadOnlyList<TargetForecast> targets)
    {
        List<(string Name, double LevelDbm)> levels =
        [
            ("feed-through", chain.FeedThroughDbm),
            (
                "ground",
                GroundDbm(scan.Looks.MinBy(look => Math.Abs(look.IncidenceDeg - radar.Processing.SlopeDeg))!.IncidenceDeg)
            ),
            .. targets.Select(target => ("target", target.EchoDbm)),
        ];
        if (radar.Switches.LoopPin is not null)
            levels.Add(("loop", chain.LoopDbm));
        (string strongest, double strongestDbm) = levels.MaxBy(level => level.LevelDbm);
        return new RadarForecast(
            radar.Name,
            chain.Antenna is BeamAntenna
                ? chain.AntennaDbm + Math.Max(chain.AntennaGainDb(radar.Grid.StartHz), chain.AntennaGainDb(radar.Grid.StopHz))
                : null,
            chain.AveragedNoiseDbm,
            chain.FeedThroughDbm,
            strongest,
            strongestDbm,
            chain.MostInputDbm,
            radar.Grid.UnambiguousRangeM,
            FarFieldM,
            chain.SweepS
        );
    }

    public IEnumerable<PlanFinding> Judge(RadarForecast forecast, IReadOnlyList<LookForecast> looks)
    {
        double excessDb = forecast.StrongestDbm + HeadroomDb - forecast.MostInputDbm;
        if (excessDb > 0)
        {
            string remedy = forecast.Strongest switch
            {
                "feed-through" => "Raise isolation_db, with two horns and a screen between them, or trade gain for averages.",
                "loop" => "Raise loop_loss_db, with a larger attenuator.",
                _ => "Trade gain for averages.",
            };
            yield return Short(
                "overdrive",
                Invariant(
                    $"The {forecast.Strongest} brings {forecast.StrongestDbm:0.0} dBm to a receiver that is linear to {forecast.MostInputDbm} dBm: "
                ) + Invariant($"{excessDb:0.0} dB too much, with {HeadroomDb} dB to spare. {remedy}")
            );
        }

        double nearestM = (1 - SnowShare) * looks.Min(look => look.RangeM);
        if (nearestM < forecast.FarFieldM)
            yield return Short(
                "far field",
                Invariant(
                    $"Deep snow would be {nearestM:0.0} m away, and the far field begins at {forecast.FarFieldM:0.0} m. Raise the antenna, or widen its beam."
                )
            );
        if (!chain.Antenna.Reaches(radar.Grid.StartHz, looks.Max(look => look.RangeM)))
            yield return Short(
                "far field",
                "The ground is beyond the reach of the plane wave. Lower the antenna, or look more steeply."
            );

        if (radar.Switches.LoopPin is not null)
        {
            double loopSnrDb =
                chain.LoopDbm
                - chain.AveragedNoiseDbm
                + Decibels.FromPower(Math.Max(1, radar.Grid.UnambiguousRangeM / Math.Max(1, 10 * radar.Grid.RangeCellM)));
            if (loopSnrDb < LeastLoopSnrDb)
                yield return Short(
                    "loop",
                    Invariant(
                        $"The loop is {loopSnrDb:0} dB above the noise, and needs {LeastLoopSnrDb} dB. Lower loop_loss_db, with a smaller attenuator."
                    )
                );
        }
        else if (scan.Reference is null && !radar.Processing.CorrectsByFeedThrough)
        {
            yield return new PlanFinding(
                radar.Name,
                "drift",
                false,
                "With no loop or reflector, drift is noticed by the feed-through, and not corrected."
            );
        }

        if (radar.Processing.Antenna.Omission is { } omission)
            yield return new PlanFinding(radar.Name, "baseline", false, omission);
    }

    private PlanFinding Short(string topic, string text) => new(radar.Name, topic, true, text);

    /// <summary>At its brightest: a σ⁰ of 0 dB, and the mirror straight below through whatever gain the beam has there.</summary>
    private double GroundDbm(double incidenceDeg)
    {
        double frequencyHz = radar.Grid.CentreHz();
        var patch = new GroundPatch(radar.Processing, chain.Antenna, frequencyHz, incidenceDeg);
        double mirror =
            chain.Antenna is BeamAntenna beam
                ? beam.TwoWayGain(frequencyHz, patch.LocalRad) / Math.Pow(2 * radar.Processing.HeightM, 2)
            : chain.Antenna.SeesNadir(frequencyHz, patch.LocalRad)
                ? Math.Pow(chain.Antenna.Illumination(frequencyHz) * frequencyHz / FrequencyGrid.LightSpeedMPerS, 2)
            : 0;
        return chain.UnitEchoDbm(frequencyHz) + Decibels.FromPower(patch.Power + WetGroundReflectivity * mirror);
    }
}
