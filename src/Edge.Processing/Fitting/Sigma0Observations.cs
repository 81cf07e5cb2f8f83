using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Fitting;

/// <summary>Chooses and weights the results that a <see cref="Sigma0Fit"/> is given.</summary>
public static class Sigma0Observations
{
    // A 90% interval is this many standard deviations wide.
    private const double IntervalDeviations = 3.29;

    // With these flags σ⁰ may be wrong by more than its interval says.
    private static readonly string[] Disqualifying =
    [
        Flag.AngleMismatch,
        Flag.ClutterInGate,
        Flag.SurfaceNotFound,
        Flag.SurfaceBelowGround,
        Flag.CoherentEchoRemoved,
    ];

    public static bool IsUsable(ResultRecord result) => !result.Flags.Intersect(Disqualifying).Any();

    /// <summary>Whether a model of dry snow may be fitted to it.</summary>
    public static bool IsDry(ResultRecord result) => !result.Flags.Contains(Flag.WetSnow);

    /// <summary>The flags of a fit's inputs, as reasons to doubt the fit.</summary>
    public static IEnumerable<Caveat> CaveatsOf(IEnumerable<string> flags) =>
        flags.Distinct().Select(flag => new Caveat(flag, Flag.Explanations.GetValueOrDefault(flag, "The input has this flag.")));

    /// <summary>Warns of results from a tower that lack σ⁰_far, which is what the models of a pack predict.</summary>
    public static IEnumerable<Caveat> NearRangeOf(IEnumerable<ResultRecord> results) =>
        results.Any(result => result is { RangeM: not null, Sigma0FarVvDb: null, Sigma0FarHhDb: null })
            ?
            [
                new(
                    "near_range",
                    "Some results have no σ⁰_far, so σ⁰ was fitted. From a low mast it is lower, by some dB in deep snow."
                ),
            ]
            : [];

    /// <summary>The standard deviation of the worst calibration among them. One that states none has the usual.</summary>
    public static double CalibrationDbOf(IEnumerable<ResultRecord> results) =>
        results
            .Select(result => 2 * result.CalibrationErrorDb / IntervalDeviations ?? SharedErrors.UsualCalibrationDb)
            .DefaultIfEmpty(SharedErrors.UsualCalibrationDb)
            .Max();

    /// <summary>The vv and hh of each usable result, as σ⁰_far where it has that, weighted by its own interval.</summary>
    /// <param name="errorDb">One standard error for all, in place of those.</param>
    public static IReadOnlyList<Observation> From(IEnumerable<ResultRecord> results, double? errorDb = null) =>
        [
            .. from result in results.Where(IsUsable)
            from each in new[]
            {
                (
                    IsHh: false,
                    Db: result.Sigma0FarVvDb ?? result.Sigma0VvDb,
                    WidthDb: result.Sigma0VvHighDb - result.Sigma0VvLowDb
                ),
                (
                    IsHh: true,
                    Db: result.Sigma0FarHhDb ?? result.Sigma0HhDb,
                    WidthDb: result.Sigma0HhHighDb - result.Sigma0HhLowDb
                ),
            }
            where each.Db is not null
            select new Observation(
                new View(result.FreqGhz, result.IncidenceDeg, each.IsHh),
                each.Db!.Value,
                errorDb ?? each.WidthDb / IntervalDeviations
            ),
        ];
}
