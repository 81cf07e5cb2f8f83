using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Physics;

namespace SnowRadar.Edge.Calibrating;

/// <param name="OffDeg">From where the search began.</param>
/// <param name="RawRangeM">Of the echo that was followed, with the cables.</param>
/// <param name="LossDb">How far below the peak the mount came to rest; null unless both axes were searched.</param>
internal sealed record BeamPeak(
    Pointing Pointing,
    double OffDeg,
    double RawRangeM,
    double? LossDb,
    double? EPlaneDeg,
    double? HPlaneDeg
);

/// <summary>Turns the beam's peak onto a target, by cuts across it in tilt and azimuth, which also give the beam's widths.</summary>
/// <param name="widthDeg">The beam's, as the settings have it.</param>
internal sealed class BeamSearch(SweepTaker taker, double targetRangeM, double widthDeg, int sweeps)
{
    private const int MostRounds = 6;
    private const double NearEnoughWidths = 0.1,
        AwayWidths = 2.5,
        FurthestWidths = 1.5,
        FurthestDeg = 5;

    // Each cut is begun from this far before its first point, so that backlash is the same at all three.
    private const double RunUpSteps = 1.3;

    // The ground behind a target can be brighter than it, but not by more than this.
    private const double MostFainterDb = 15,
        LeastOverNoiseDb = 15;

    private readonly FrequencyGrid _grid = taker.Settings.Grid;
    private readonly Profiler _profiler = new(taker.Settings.Grid, Tapers.Hann(taker.Settings.Grid.Points));
    private readonly double _stepDeg = Math.Max(widthDeg / 2, taker.Axes.Driver == MountDriver.Gs232 ? 1 : 0);

    /// <summary>Leaves the mount on the peak, or else where it began.</summary>
    /// <returns>Null if the mount has no room for a cut, or no echo rises and falls as a target's would.</returns>
    public async Task<BeamPeak?> RunAsync(Pointing start)
    {
        Pointing[] aways =
        [
            start with
            {
                IncidenceDeg = start.IncidenceDeg + AwayWidths * widthDeg,
            },
            Aside(start, AwayWidths * widthDeg),
            Aside(start, -AwayWidths * widthDeg),
        ];
        if (aways.Where(taker.Axes.CanReach).Where(away => away != start).Cast<Pointing?>().FirstOrDefault() is not { } clear)
            return null;
        await taker.PointAsync(clear);
        BeamPeak? peak = await ClimbAsync(start, await taker.SweepAsync(sweeps));
        if (peak is null)
            await taker.PointAsync(start);
        return peak;
    }

    /// <summary>Azimuth turns about the vertical, so it moves the beam less the nearer that is to nadir.</summary>
    private static Pointing Aside(Pointing origin, double angleDeg) =>
        origin with
        {
            AzimuthDeg =
                origin.AzimuthDeg + 360 * double.AsinPi(double.SinPi(angleDeg / 360) / double.SinPi(origin.IncidenceDeg / 180)),
        };

    private static double AsideDeg(Pointing origin, Pointing to) =>
        360
        * double.AsinPi(double.SinPi(((to.AzimuthDeg - origin.AzimuthDeg) ?? 0) / 360) * double.SinPi(origin.IncidenceDeg / 180));

    private static double ApartDeg(Pointing origin, Pointing to) =>
        double.Hypot(to.IncidenceDeg - origin.IncidenceDeg, AsideDeg(origin, to));

    /// <param name="away">A sweep beside the target, which takes the feed-through out of the others.</param>
    private async Task<BeamPeak?> ClimbAsync(Pointing start, Sweep away)
    {
        Polarisation[] channels = [.. away.CoPolar()];
        Pointing middle = start;
        double? rawRangeM = null;
        for (int round = 0; round < MostRounds; round++)
        {
            Pointing origin = middle;
            Sample[]? tilts =
                    await CutAsync(
                        origin,
                        angleDeg => origin with { IncidenceDeg = origin.IncidenceDeg + angleDeg },
                        to => to.IncidenceDeg - origin.IncidenceDeg
                    ),
                turns = await CutAsync(origin, angleDeg => Aside(origin, angleDeg), to => AsideDeg(origin, to));
            if ((rawRangeM ??= FindTarget([.. tilts ?? [], .. turns ?? []], away, channels[0])) is not { } rangeM)
                return null;

            BeamCut? Fit(Sample[]? samples, Polarisation channel) =>
                samples is null
                    ? null
                    : new(
                        [.. samples.Select(each => each.AngleDeg)],
                        [.. samples.Select(each => LevelDb(each.Sweep, away, channel, rangeM))]
                    );
            (BeamCut? up, BeamCut? across) = (Fit(tilts, channels[0]), Fit(turns, channels[0]));
            double Shift(BeamCut? cut) => Math.Clamp(cut?.PeakDeg ?? 0, -widthDeg, widthDeg);
            middle = Aside(origin, Shift(across)) with { IncidenceDeg = origin.IncidenceDeg + Shift(up) };
            if (!taker.Axes.CanReach(middle) || ApartDeg(start, middle) > Math.Max(FurthestDeg, FurthestWidths * widthDeg))
                return null;
            double nearEnoughDeg = Math.Max(NearEnoughWidths * widthDeg, taker.Axes.Driver == MountDriver.Gs232 ? 0.75 : 0);
            if (up?.HasPeak == false || across?.HasPeak == false || ApartDeg(origin, middle) > nearEnoughDeg)
                continue;

            Pointing runUp = Aside(middle, -_stepDeg) with { IncidenceDeg = middle.IncidenceDeg - (up is null ? 0 : _stepDeg) };
            if (taker.Axes.CanReach(runUp))
                await taker.PointAsync(runUp);
            await taker.PointAsync(middle);
            double levelDb = LevelDb(await taker.SweepAsync(sweeps), away, channels[0], rangeM);
            double? lossDb = (up?.MiddleDb + across?.MiddleDb) / 2 + up?.RiseDb + across?.RiseDb - levelDb;

            // The E plane is vertical for V, and horizontal for H.
            double? Width(Sample[]? forV, Sample[]? forH) =>
                channels.Average(each =>
                    Fit(each == Polarisation.Vv ? forV : forH, each) is { HasPeak: true } cut ? cut.WidthDeg : (double?)null
                );
            return new BeamPeak(
                middle,
                ApartDeg(start, middle),
                rangeM,
                lossDb < 0 ? 0 : lossDb,
                Width(tilts, turns),
                Width(turns, tilts)
            );
        }

        return null;
    }

    /// <returns>Null if the mount cannot move so.</returns>
    private async Task<Sample[]?> CutAsync(Pointing middle, Func<double, Pointing> pointingAt, Func<Pointing, double> angleOf)
    {
        Pointing[] places = [pointingAt(-_stepDeg), middle, pointingAt(_stepDeg)];
        if (places[0] == middle || !places.All(taker.Axes.CanReach))
            return null;
        if (pointingAt(-RunUpSteps * _stepDeg) is var runUp && taker.Axes.CanReach(runUp))
            await taker.PointAsync(runUp);
        List<Sample> samples = [];
        foreach (Pointing place in places)
            samples.Add(new Sample(angleOf(await taker.PointAsync(place)), await taker.SweepAsync(sweeps)));
        return [.. samples];
    }

    /// <summary>
    /// The cables' length is not known yet. A target stands above the ground, so it is the first strong echo beyond the
    /// feed-through.
    /// </summary>
    private double? FindTarget(Sample[] samples, Sweep away, Polarisation channel)
    {
        if (samples.Length == 0)
            return null;
        double originM = _profiler.Compute(away[channel]).Strongest().RangeM;
        RangeProfile profile = _profiler.Compute(new Trace(_grid.Points));
        foreach (Sample sample in samples)
            _profiler.Add(sample.Sweep[channel].Less(away[channel]), 1.0 / samples.Length);

        double nearestM = originM + targetRangeM / 2,
            furthestM = originM + _grid.UnambiguousRangeM - Math.Min(targetRangeM / 2, 3 * _grid.RangeCellM);
        if (!profile.TryFindEcho(nearestM, furthestM, out Echo first))
            return null;
        double faintestDb = Math.Max(first.LevelDb - MostFainterDb, Decibels.FromPower(profile.Median()) + LeastOverNoiseDb);
        if (first.LevelDb < faintestDb)
            return null;
        while (profile.TryFindEcho(nearestM, first.RangeM - _grid.RangeCellM, out Echo nearer) && nearer.LevelDb >= faintestDb)
            first = nearer;
        return first.RangeM;
    }

    private double LevelDb(Sweep sweep, Sweep away, Polarisation channel, double rawRangeM)
    {
        RangeProfile profile = _profiler.Compute(sweep[channel].Less(away[channel]));
        return profile.TryFindEcho(rawRangeM - _grid.RangeCellM, rawRangeM + _grid.RangeCellM, out Echo echo)
            ? echo.LevelDb
            : Decibels.FromPower(profile[profile.BinAt(rawRangeM)]);
    }

    private sealed record Sample(double AngleDeg, Sweep Sweep);
}
