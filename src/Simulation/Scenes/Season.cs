namespace SnowRadar.Simulation.Scenes;

/// <summary>
/// A winter: storms that build the pack, settling between them, and a thaw with daily melt and refreeze at the end.
/// </summary>
public sealed class Season(DateTimeOffset start, TimeSpan length)
{
    private static readonly (double When, double DepthM)[] Storms =
    [
        (0.06, 0.25),
        (0.17, 0.2),
        (0.3, 0.35),
        (0.44, 0.2),
        (0.55, 0.3),
        (0.66, 0.15),
    ];

    public Snow At(DateTimeOffset time)
    {
        double progress = Math.Min((time - start) / length, 1.1),
            day = (time - start).TotalDays;
        double thaw = Math.Max(0, progress - 0.7) / 0.3;
        double depthM =
            0.35
            - 0.45 * thaw * thaw
            + Storms.Sum(storm =>
                storm.DepthM
                * Math.Clamp((progress - storm.When) / 0.015, 0, 1)
                * (0.7 + 0.3 * Math.Exp(-15 * Math.Max(0, progress - storm.When)))
            );
        double airC =
            -12
            + 12.5 * Math.Min(1, 1.5 * thaw)
            + 3 * Math.Sin(day / 2.3) * (1 - Math.Min(1, thaw))
            + 5 * Math.Cos(2 * Math.PI * (time.TimeOfDay.TotalHours - 14) / 24);

        // Liquid water absorbs: the pack goes dark and hides the ground. Refrozen, its coarser grains are brighter than before.
        double wetness = Math.Clamp(airC / 2, 0, 1);
        return new Snow
        {
            DepthM = depthM,
            Permittivity = 1.4 + 0.3 * Math.Max(0, progress),
            Sigma0Db = -15 + 3 * depthM + 2.5 * Math.Min(1, 2 * thaw) - 8 * wetness,
            GroundShare = 0.45 * (1 - wetness),
            SpecularShare = 6,
            Alpha = 0.85 - 0.2 * depthM * (1 - wetness),
            AirTemperatureC = airC,
        };
    }
}
