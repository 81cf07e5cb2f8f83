using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Physics;
using static System.FormattableString;

namespace SnowRadar.Edge.Calibrating;

/// <summary>
/// Ranges snow-free ground. Oblique looks give its slope. A look along its normal then gives its distance, which ties the
/// target's range to the antenna's height.
/// </summary>
/// <param name="azimuthsDeg">The spots of each look.</param>
/// <param name="cableM">Where range 0 lies in a raw sweep, by the target's range as it was entered.</param>
/// <param name="widthDeg">The beam's.</param>
internal sealed class BareGroundSurvey(SweepTaker taker, IReadOnlyList<double?> azimuthsDeg, double cableM, double widthDeg)
{
    private const double SteepestDeg = 25,
        FurthestFromNormalDeg = 20,
        FlattestDeg = 78;
    private const double UsualFallDbPerDeg = -0.2,
        LeastOverNoise = 4;

    // Dry snow's surface is about 10 dB fainter than the ground under it, and the taper's sidelobes 31 dB.
    private const double SnowWithinDb = 22;

    // What is left for the tape that measured the height, and for the mount's zero.
    private const double LeastErrorM = 0.02,
        LeastErrorDeg = 0.5;

    private static readonly double[] ObliquesDeg = [30, 40, 50];

    private readonly FrequencyGrid _grid = taker.Settings.Grid;
    private readonly double _heightM = taker.Settings.Processing.HeightM;

    // Of the two-way pattern, in square radians.
    private readonly double _variance = Math.Pow(double.DegreesToRadians(widthDeg), 2) / (16 * Math.Log(2));

    /// <exception cref="InputException">The mount cannot take the looks, or they do not show bare ground.</exception>
    public async Task<GroundSurvey> RunAsync()
    {
        List<GroundEcho> obliques = [];
        foreach (double incidenceDeg in ObliquesDeg.Where(taker.Axes.Tilt.Allows))
            obliques.Add(Measure(incidenceDeg, ProfileOf(await LookAsync(incidenceDeg))));
        if (obliques.Count == 0)
            throw new InputException("the mount cannot tilt to 30°, 40° or 50°.");
        double fallPerRad = FallPerRad(obliques),
            slopeDeg = FitSlopeDeg(obliques, fallPerRad, 0);

        double normalDeg = Math.Clamp(Math.Round(slopeDeg), taker.Axes.Tilt.MinDeg, taker.Axes.Tilt.MaxDeg);
        if (Math.Abs(normalDeg - slopeDeg) > FurthestFromNormalDeg)
            throw new InputException(
                Invariant($"the mount cannot tilt to within {FurthestFromNormalDeg}° of the ground's normal.")
            );
        List<Trace> spots = await LookAsync(normalDeg);
        RangeProfile below = ProfileOf(spots);
        GroundEcho square = Measure(normalDeg, below);
        double? peakM = Math.Abs(normalDeg - slopeDeg) < widthDeg / 2 ? PeakM(below, square) : null;
        double roughShare = peakM is { } echoM ? RoughShare(spots, below, echoM) : 1;

        // The slope hangs a little on the range's error, and that on the slope.
        double excessM = 0,
            errorM = 0,
            slopeErrorDeg = double.Hypot(
                LeastErrorDeg,
                1.645 * double.RadiansToDegrees(Math.Sqrt(_variance / (2 * azimuthsDeg.Count * obliques.Count)))
            );
        for (int round = 0; round < 4; round++)
        {
            double distanceM = DistanceM(slopeDeg),
                offRad = double.DegreesToRadians(Math.Abs(normalDeg - slopeDeg));
            if (peakM is { } nearestM)
            {
                // A mirror's echo is on time, and a rough ground's late by the beam's mean delay. The share of each is a guess.
                double lateM = distanceM * (_variance + offRad * offRad / 2);
                (excessM, errorM) = (nearestM - distanceM - roughShare * lateM, Math.Max(roughShare, 1 - roughShare) * lateM);
            }
            else
            {
                excessM = square.RangeM - RangeM(normalDeg, slopeDeg, fallPerRad);
                errorM = distanceM * (2 * Math.Tan(offRad) * double.DegreesToRadians(slopeErrorDeg) + _variance);
            }

            slopeDeg = FitSlopeDeg(obliques, fallPerRad, excessM);
        }

        return new GroundSurvey(
            _heightM + excessM / double.CosPi(slopeDeg / 180),
            excessM,
            double.Hypot(errorM, double.Hypot(LeastErrorM, 1.645 * taker.Settings.Processing.HeightErrorM)),
            slopeDeg,
            slopeErrorDeg
        );
    }

    /// <summary>How the logarithm of the echo's power changes with incidence, which draws each echo towards nadir.</summary>
    private static double FallPerRad(List<GroundEcho> looks)
    {
        double dbPerDeg =
            looks.Count > 1
                ? Decibels.FromPower(looks[^1].Power / looks[0].Power) / (looks[^1].IncidenceDeg - looks[0].IncidenceDeg)
                : UsualFallDbPerDeg;
        return double.RadiansToDegrees(dbPerDeg * Math.Log(10) / 10);
    }

    private async Task<List<Trace>> LookAsync(double incidenceDeg)
    {
        List<Trace> spots = [];
        foreach (double? azimuthDeg in azimuthsDeg)
        {
            await taker.PointAsync(new Pointing(incidenceDeg, azimuthDeg));
            Sweep sweep = await taker.SweepAsync(1);
            spots.Add(sweep[sweep.CoPolar().First()]);
        }

        return spots;
    }

    private RangeProfile ProfileOf(List<Trace> spots)
    {
        var profiler = new Profiler(_grid, Tapers.Hann(_grid.Points));
        foreach (Trace spot in spots)
            profiler.Add(spot, 1.0 / spots.Count);
        return profiler.Profile;
    }

    /// <summary>The share of an echo that changes from spot to spot. Of one spot nothing can be said.</summary>
    private double RoughShare(List<Trace> spots, RangeProfile whole, double rangeM)
    {
        if (spots.Count == 1)
            return 0.5;
        int bin = whole.BinAt(cableM + rangeM);
        return Math.Min(1, ProfileOf([.. spots.Zip(spots.Skip(1), RawEchoes.Less)])[bin] / (2 * whole[bin]));
    }

    private GroundEcho Measure(double incidenceDeg, RangeProfile profile)
    {
        double nearM = 0.6 * _heightM,
            farM = Math.Min(
                _heightM / double.CosPi(Math.Min(FlattestDeg, Math.Abs(incidenceDeg) + widthDeg + SteepestDeg) / 180),
                _grid.UnambiguousRangeM - 4 * _grid.RangeCellM
            );
        double noise = profile.Median(),
            power = 0,
            nearness = 0;
        for (int bin = profile.BinAt(cableM + nearM); bin <= profile.BinAt(cableM + farM); bin++)
        {
            double echo = profile[bin] > LeastOverNoise * noise ? profile[bin] - noise : 0;
            power += echo;
            nearness += echo / (profile.RangeM(bin) - cableM);
        }

        return power > 10 * LeastOverNoise * noise * profile.CellM / profile.BinM
            ? new GroundEcho(incidenceDeg, power / nearness, power)
            : throw new InputException(
                Invariant($"the ground at {incidenceDeg}° is lost in the noise, or is not where height_m puts it.")
            );
    }

    private double PeakM(RangeProfile profile, GroundEcho echo)
    {
        double nearM = cableM + 0.6 * _heightM;
        if (!profile.TryFindEcho(nearM, cableM + echo.RangeM + 0.2 * _heightM, out Echo ground))
            throw new InputException("the ground below gives no echo.");
        double clearM = 2 * _grid.RangeCellM + 4 * _variance * _heightM;
        return profile.TryFindEcho(nearM, ground.RangeM - clearM, out Echo above) && above.LevelDb > ground.LevelDb - SnowWithinDb
            ? throw new InputException(
                Invariant($"there is an echo {ground.RangeM - above.RangeM:0.0} m before the ground's, as of snow.")
            )
            : ground.RangeM - cableM;
    }

    /// <summary>Half the way from one horn to the ground and back to the other, along the normal.</summary>
    private double DistanceM(double slopeDeg) =>
        double.Hypot(_heightM * double.CosPi(slopeDeg / 180), (taker.Settings.Processing.Antenna.BaselineM ?? 0) / 2);

    /// <summary>The harmonic mean of range over a beam, since the mean cosine of incidence has a closed form.</summary>
    private double RangeM(double incidenceDeg, double slopeDeg, double fallPerRad) =>
        DistanceM(slopeDeg)
        / ((1 - _variance) * Math.Cos(Math.Abs(double.DegreesToRadians(incidenceDeg - slopeDeg)) + fallPerRad * _variance));

    private double FitSlopeDeg(List<GroundEcho> looks, double fallPerRad, double excessM)
    {
        const double StepDeg = 0.05;

        // Each look is weighted by how little its range changes with angle, so that their angles count alike.
        double Misfit(double slopeDeg) =>
            looks.Sum(look =>
                Math.Pow(
                    Math.Log((look.RangeM - excessM) / RangeM(look.IncidenceDeg, slopeDeg, fallPerRad))
                        / double.TanPi(look.IncidenceDeg / 180),
                    2
                )
            );
        double bestDeg = Enumerable
            .Range(0, (int)(2 * SteepestDeg / StepDeg) + 1)
            .Select(i => i * StepDeg - SteepestDeg)
            .MinBy(Misfit);
        return Math.Abs(bestDeg) < SteepestDeg - StepDeg
            ? bestDeg
            : throw new InputException(Invariant($"the echoes fit no ground within {SteepestDeg}° of level. Check height_m."));
    }

    private sealed record GroundEcho(double IncidenceDeg, double RangeM, double Power);
}
