using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Models;

/// <summary>From results and flags to a fit of σ⁰, for <c>fit</c> and <c>report</c> alike.</summary>
internal static class Sigma0Fitting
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

    public static string[] SurfaceFlags { get; } =
    ["permittivity", "correlation", "half-beamwidth-deg", "source-range-m", "freq-ghz", "error-db"];

    public static string[] VolumeFlags { get; } =
    [
        "density-kg-m3",
        "grain-radius-m",
        "depth-m",
        "ground-sigma0-db",
        "ice-permittivity",
        "temperature-c",
        "radius-cv",
        "poisson-index",
        "freq-ghz",
        "error-db",
    ];

    public static bool IsUsable(ResultRecord result) => !result.Flags.Intersect(Disqualifying).Any();

    public static List<Observation> Observe(IEnumerable<ResultRecord> results, Inputs inputs) =>
        [
            .. from result in results.Where(IsUsable)
            from each in new[]
            {
                (IsHh: false, Db: result.Sigma0VvDb, WidthDb: result.Sigma0VvHighDb - result.Sigma0VvLowDb),
                (IsHh: true, Db: result.Sigma0HhDb, WidthDb: result.Sigma0HhHighDb - result.Sigma0HhLowDb),
            }
            where each.Db is not null
            select new Observation(
                new View(result.FreqGhz, result.IncidenceDeg, each.IsHh),
                each.Db!.Value,
                inputs.Optional("error-db") ?? each.WidthDb / IntervalDeviations
            ),
        ];

    public static Sigma0Fit Fit(string model, List<Observation> observations, Inputs inputs) =>
        model == "surface"
            ? Sigma0Fit.Surface(observations, inputs.Permittivity("permittivity"), inputs.Correlation, inputs.Coherent)
            : Sigma0Fit.Volume(
                observations,
                inputs.Grains,
                inputs["density-kg-m3"],
                inputs.Optional("grain-radius-m"),
                inputs.Optional("depth-m"),
                inputs.GroundSigma0,
                inputs.DeviationFactor
            );
}
