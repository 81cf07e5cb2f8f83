using MathNet.Numerics.Distributions;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Scanning;
using SnowRadar.Physics;
using static System.FormattableString;

namespace SnowRadar.Edge.Planning;

/// <summary>Forecasts one radar's looks, and judges them.</summary>
internal sealed class LookPlanner(RadarSettings radar, SignalChain chain, ScanSettings scan, PlanGoal goal)
{
    // The gate as the core sets it: all but this share of the echo on each side, and a margin.
    private const double ShareBeyondGate = 5e-4,
        MarginCells = 2.5,
        MostOfRange = 0.9;

    // Under a Hann taper, echoes this far apart are independent.
    private const double CellsPerLook = 1.94;

    // Below this, results carry few_looks.
    private const double FewLooks = 10;

    public IEnumerable<LookForecast> Forecast() =>
        scan.Looks.Distinct().SelectMany(look => BandsOf(radar).Select(band => Forecast(look, band)));

    public IEnumerable<PlanFinding> Judge(IReadOnlyList<LookForecast> looks)
    {
        (LookForecast faintest, (Polarisation channel, double snrDb)) = looks
            .SelectMany(look => look.SnrDb.Select(snr => (look, snr)))
            .MinBy(each => each.snr.Value);
        if (snrDb < goal.SnrDb)
        {
            double lackingDb = goal.SnrDb - snrDb,
                averages = Math.Ceiling(radar.Analyser.Averages * Decibels.ToPower(lackingDb));
            yield return Short(
                "signal",
                Invariant(
                    $"At {faintest.IncidenceDeg}° in band {faintest.Band}, {channel.Name()} has {snrDb:0.0} dB of signal to noise, and lacks {lackingDb:0.0} dB. "
                )
                    + "Add that much as transmit_gain_db or receive_gain_db under [radar.chain], or as power_dbm"
                    + (averages <= 256 ? Invariant($", or set averages = {averages}.") : ". Averaging alone cannot make it up.")
            );
        }

        // A nadir look is for ranging, and its spots are all the same ground.
        if (looks.Where(look => look.IncidenceDeg > 0).MinBy(look => look.Looks) is { Looks: < FewLooks } fewest)
        {
            yield return Short(
                "looks",
                Invariant(
                    $"At {fewest.IncidenceDeg}°, band {fewest.Band} has only {fewest.Looks:0.0} independent looks, of the {FewLooks} that are needed. "
                ) + "Take more spots over a wider span of azimuth, or widen the band."
            );
        }

        LookForecast furthest = looks.MaxBy(look => look.GateStopM)!;
        if (furthest.GateStopM > radar.Grid.UnambiguousRangeM)
        {
            double points = Math.Ceiling(1.1 * radar.Grid.Points * furthest.GateStopM / radar.Grid.UnambiguousRangeM);
            yield return Short(
                "wrap-around",
                Invariant(
                    $"At {furthest.IncidenceDeg}° the echo reaches {furthest.GateStopM:0.0} m, and ranges wrap at {radar.Grid.UnambiguousRangeM:0.0} m. "
                ) + Invariant($"Set points = {points} or more.")
            );
        }

        double[] mirrored =
        [
            .. looks
                .Select(look => look.IncidenceDeg)
                .Distinct()
                .Where(angle =>
                    Math.Abs(angle - radar.Processing.SlopeDeg) is >= 1 and var local
                    && chain.Antenna.SeesNadir(radar.Grid.StartHz, double.DegreesToRadians(local))
                ),
        ];
        if (mirrored.Length > 0)
            yield return Advice(
                "nadir",
                Invariant(
                    $"At {mirrored.Max()}° the beam also sees straight down, so results are flagged. Look further out, or narrow the beam."
                )
            );
    }

    internal static IReadOnlyList<BandSettings> BandsOf(RadarSettings radar) =>
        radar.Processing.Bands.Count > 0
            ? radar.Processing.Bands
            : [new("all", radar.Grid.StartHz / 1e9, radar.Grid.StopHz / 1e9)];

    private PlanFinding Short(string topic, string text) => new(radar.Name, topic, true, text);

    private PlanFinding Advice(string topic, string text) => new(radar.Name, topic, false, text);

    private LookForecast Forecast(LookPlan look, BandSettings settings)
    {
        var band = new Band(radar.Grid, settings.StartGhz * 1e9, settings.StopGhz * 1e9);
        var patch = new GroundPatch(radar.Processing, chain.Antenna, band.CentreHz, look.IncidenceDeg);
        double cellM = band.Grid.RangeCellM,
            startM = patch.RangeOfShareM(ShareBeyondGate) - MarginCells * cellM,
            stopM = patch.RangeOfShareM(1 - ShareBeyondGate) + MarginCells * cellM;

        // Noise is spread over all ranges, so the gate keeps only its share. A sky sweep brings as much again.
        double gatedNoiseDbm =
            chain.AveragedNoiseDbm
            + Decibels.FromPower(
                Math.Min(MostOfRange, (stopM - startM) / radar.Grid.UnambiguousRangeM) * (scan.Sky is null ? 1 : 2)
            );
        double crossSnrDb =
            chain.UnitEchoDbm(band.CentreHz) + Decibels.FromPower(patch.Power) + goal.CrossSigma0Db - gatedNoiseDbm;
        var snrsDb = radar
            .Channels.Held()
            .ToDictionary(
                each => each,
                each => crossSnrDb + (each is Polarisation.Vv or Polarisation.Hh ? PlanGoal.CoPolarAboveDb : 0)
            );

        // A bell-shaped echo is as good as a level one that is 2.63 times as long as its middle half.
        double lengthM = 2.63 * (patch.RangeOfShareM(0.75) - patch.RangeOfShareM(0.25)),
            looks = IndependentSpots(look, patch) * double.Hypot(1, lengthM / (CellsPerLook * cellM)),
            noiseShare = Decibels.ToPower(-snrsDb.Values.Min());
        double Bound(double probability) => (1 + noiseShare) / Gamma.InvCDF(looks, looks, probability) - noiseShare;
        return new LookForecast(
            radar.Name,
            settings.Name,
            look.IncidenceDeg,
            snrsDb,
            patch.RangeM,
            patch.LengthM,
            patch.WidthM,
            stopM,
            looks,
            Bound(0.95) > 0 ? Decibels.FromPower(Bound(0.95)) : null,
            Decibels.FromPower(Bound(0.05)),
            cellM,
            1000 * FrequencyGrid.LightSpeedMPerS / band.CentreHz / (1.59 + Math.Pow(patch.LocalRad, 2.5))
        );
    }

    /// <summary>Spots are alike as far as their footprints overlap. Subtracting their mean costs one.</summary>
    private double IndependentSpots(LookPlan look, GroundPatch patch)
    {
        double spots = look.Spots;
        if (scan.SpotPause == TimeSpan.Zero)
        {
            double stepDeg = ((look.ToAzimuthDeg - look.FromAzimuthDeg) ?? 0) / Math.Max(1, look.Spots - 1),
                armM = patch.RangeM * double.SinPi(look.IncidenceDeg / 180);
            double Alike(int apart) =>
                Math.Exp(-4 * Math.Log(2) * Math.Pow(2 * armM * double.SinPi(apart * stepDeg / 360) / patch.WidthM, 2));
            spots *= spots / (spots + Enumerable.Range(1, look.Spots - 1).Sum(apart => 2 * (look.Spots - apart) * Alike(apart)));
        }

        return scan.Sky is null ? Math.Max(1, spots - 1) : spots;
    }
}
