using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Physics;
using static System.FormattableString;

namespace SnowRadar.Edge.Planning;

/// <summary>Forecasts one radar's calibration, and judges whether a crew can set it up.</summary>
/// <param name="farFieldM">Of the antenna.</param>
internal sealed class TargetPlanner(RadarSettings radar, SignalChain chain, double? farFieldM)
{
    // As high as two people can stand a foam column from a stepladder.
    private const double HighestM = 3;

    private const double SnrMarginDb = 5,
        MostBounceDb = 0.5,
        WetGroundReflection = 0.6;

    // A target that stands this much further than it should is also lower, and its bounce comes sooner.
    private const double MisplacedShare = 1.05;

    private static readonly double[] Shares = [0.1, 0.3, 0.5, 0.7, 0.9];

    public IEnumerable<TargetForecast> Forecast() =>
        radar.Target is not { } target
            ? []
            : new[] { new TargetPlace(target.RangeM, radar.TargetPointing), radar.SecondPlace }
                .OfType<TargetPlace>()
                .Select(place => Forecast(target with { RangeM = place.RangeM }, place.Pointing?.IncidenceDeg));

    public IEnumerable<PlanFinding> Judge(IReadOnlyList<TargetForecast> places)
    {
        if (radar.Target is not { } target)
        {
            yield return Short("target", "There is no [radar.calibration], and so no σ⁰. Say what the target is.");
            yield break;
        }

        double nearestM = Math.Max(
            farFieldM ?? 0,
            chain.Antenna is BeamAntenna ? target.Create().FarFieldM(radar.Grid.StopHz) : 0
        );
        foreach (TargetForecast place in places)
        {
            string name = Invariant($"The target at {place.RangeM} m");
            if (place.RangeM < nearestM)
                yield return Short(
                    "far field",
                    Invariant(
                        $"{name} is inside the far field, which begins at {nearestM:0.0} m. Move it out, or use a wider beam or a smaller target."
                    )
                );
            if (!chain.Antenna.Reaches(radar.Grid.StartHz, place.RangeM))
                yield return Short("far field", $"{name} is beyond the reach of the plane wave. Bring it nearer.");
            if (place.HeightM > HighestM)
                yield return Short(
                    "target height",
                    Invariant(
                        $"{name} would stand {place.HeightM:0.0} m up, and a crew can manage {HighestM} m. Lower its incidence_deg."
                    )
                );
            else if (place.HeightM < target.SizeM)
                yield return Short(
                    "target height",
                    $"{name} would be on or under the ground. Raise its incidence_deg, or bring it nearer."
                );
            else if (place.BounceDb > MostBounceDb)
                yield return Short(
                    "bounce",
                    Invariant(
                        $"{name} may gain {place.BounceDb:0.0} dB by a bounce off the ground. Raise it, or widen the sweep."
                    )
                );
            double lackingDb = CalibrationQuality.LeastSnrDb + SnrMarginDb - place.SnrDb;
            if (lackingDb > 0)
                yield return Short(
                    "target echo",
                    Invariant(
                        $"{name} is {place.SnrDb:0} dB above the noise, and lacks {lackingDb:0.0} dB. Add gain or averages, or use a larger or nearer target."
                    )
                );
        }

        if (radar.TargetPointing?.AzimuthDeg is null || radar.SecondPlace is null)
        {
            yield return new PlanFinding(
                radar.Name,
                "checks",
                false,
                "The calibration's error will be unknown. To have it measured, give incidence_deg, azimuth_deg and second_range_m under [radar.calibration]."
            );
        }
    }

    private PlanFinding Short(string topic, string text) => new(radar.Name, topic, true, text);

    private TargetForecast Forecast(TargetSettings target, double? incidenceDeg)
    {
        // A sphere's echo ripples with frequency, so each band is taken at several.
        double[][] bandsHz =
        [
            .. LookPlanner
                .BandsOf(radar)
                .Select(band => Shares.Select(share => 1e9 * double.Lerp(band.StartGhz, band.StopGhz, share)).ToArray()),
        ];
        int sweeps = SweepTaker.SweepsFor(radar, target);
        double slopeDeg = radar.Processing.SlopeDeg,
            antennaM = radar.Processing.HeightM * double.CosPi(slopeDeg / 180);
        double? localRad = incidenceDeg is { } angle ? double.DegreesToRadians(angle - slopeDeg) : null;
        return new TargetForecast(
            radar.Name,
            target.RangeM,
            localRad is { } down ? (antennaM - target.RangeM * Math.Cos(down)) / double.CosPi(slopeDeg / 180) : null,
            bandsHz.SelectMany(band => band).Max(frequencyHz => chain.TargetDbm(target, frequencyHz)),
            bandsHz.Min(band => band.Average(frequencyHz => chain.TargetSnrDb(target, frequencyHz, sweeps))),
            localRad is { } local ? BounceDb(target with { RangeM = MisplacedShare * target.RangeM }, antennaM, local) : null
        );
    }

    /// <summary>Both ways round add. One that comes late enough is gated out.</summary>
    private double BounceDb(TargetSettings target, double antennaM, double localRad)
    {
        double outM = target.RangeM * Math.Sin(localRad),
            imageDownM = 2 * antennaM - target.RangeM * Math.Cos(localRad),
            imageM = double.Hypot(outM, imageDownM);
        if (
            target.Shape != TargetShape.Sphere
            || chain.Antenna is not BeamAntenna beam
            || (imageM - target.RangeM) / 2 > chain.GateAround(target).AfterM + radar.Grid.RangeCellM
        )
            return 0;
        double oneWay = Math.Pow(beam.TwoWayGain(radar.Grid.StartHz, Math.Abs(localRad - Math.Atan2(outM, imageDownM))), 0.25);
        return 2 * Decibels.FromPower(1 + 2 * WetGroundReflection * oneWay * target.RangeM / imageM);
    }
}
