using SnowRadar.Dsp.Calibration;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;
using static System.FormattableString;

namespace SnowRadar.Edge.Calibrating;

/// <summary>Takes a radar's calibration, with someone at hand to put the target up and take it away.</summary>
public static class CalibrationProcedure
{
    private const int SurveySpots = 8;

    /// <summary>Calibrates with the target in one place, and with no survey.</summary>
    /// <param name="radar">Its place among the node's radars.</param>
    /// <param name="setTarget">Returns once the target is in place, or is gone.</param>
    /// <returns>A processor, whose calibration and quality are the outcome.</returns>
    /// <exception cref="InputException">The sweeps do not make a calibration.</exception>
    public static async Task<RadarProcessor> RunAsync(
        NodeSettings node,
        NodeDevices devices,
        int radar,
        Func<bool, Task> setTarget,
        CancellationToken cancellation
    ) => (await Prepare(node, devices, radar, new OnePlaceCrew(setTarget), cancellation).RunAsync(null, null)).Processor;

    /// <summary>Calibrates, and makes every check that the settings allow.</summary>
    /// <param name="radar">Its place among the node's radars.</param>
    /// <param name="isGroundBare">Whether the ground is free of snow, so that it can be surveyed.</param>
    /// <exception cref="InputException">The sweeps of the first place do not make a calibration.</exception>
    public static async Task<CalibrationOutcome> RunCheckedAsync(
        NodeSettings node,
        NodeDevices devices,
        int radar,
        ICalibrationCrew crew,
        bool isGroundBare,
        CancellationToken cancellation
    )
    {
        // The ground that the scans will see, which is known to be clear of the mast.
        var look = node.Scan.Looks[0] with
        {
            Spots = SurveySpots,
        };
        double?[] azimuthsDeg = [.. Enumerable.Range(0, look.Spots).Select(spot => look.Spot(spot).AzimuthDeg).Distinct()];
        CalibrationOutcome outcome = await Prepare(node, devices, radar, crew, cancellation)
            .RunAsync(node.Radars[radar].SecondPlace, isGroundBare ? azimuthsDeg : null);
        return outcome with { Weaknesses = [.. outcome.Weaknesses, .. FindWeaknesses(outcome.Processor)] };
    }

    /// <summary>Each reason for which results with this calibration would be flagged, and what to do about it.</summary>
    public static IEnumerable<string> FindWeaknesses(RadarProcessor radar)
    {
        CalibrationQuality quality = radar.Quality;
        if (quality.IsAtWrongRange)
            yield return "The target is too near for its size, or beyond the plane wave. Move it, or use a sphere.";
        if (quality.IsUnlikeTarget)
            yield return "The echo fades at some frequencies or is depolarised, as a lone target's is not. "
                + "Aim better, and clear the beam.";
        if (radar.Calibration.Findings is { } findings && findings.IsWeak(radar.Calibration.Target))
            yield return Invariant($"The target gives gains {findings.RepeatDb:0.0} dB apart in its two places, ")
                + Invariant($"and the aim is {findings.AimLossDb ?? 0:0.0} dB off. ")
                + "The ground's bounce or the support is in its echo: raise it, or stand it on foam.";
        foreach (
            (int index, BandSettings band) in radar
                .Bands.Index()
                .Where(band => quality.SnrDb(band.Index) < CalibrationQuality.LeastSnrDb)
        )
            yield return Invariant(
                $"In band {band.Name} the target is only {quality.SnrDb(index):0} dB above the noise. Aim better, use a larger or nearer target, or see snowradar plan."
            );
    }

    private static CalibrationRun Prepare(
        NodeSettings node,
        NodeDevices devices,
        int radar,
        ICalibrationCrew crew,
        CancellationToken cancellation
    )
    {
        RadarSettings settings = node.Radars[radar];
        return new CalibrationRun(
            new SweepTaker(settings, devices.Radars[radar], node.Mount, devices.Mount, cancellation),
            crew,
            settings.Target
                ?? throw new InputException($"radar {settings.Name} has no [radar.calibration] that says what the target is."),
            node.Scan.Reference?.Pointing
        );
    }

    private sealed class OnePlaceCrew(Func<bool, Task> setTarget) : ICalibrationCrew
    {
        public Task PlaceAsync(TargetPlace place) => setTarget(true);

        public Task RemoveAsync() => setTarget(false);

        public void Announce(string text) { }
    }
}
