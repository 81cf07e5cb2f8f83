using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Seasons;

internal static class Soundness
{
    /// <summary>
    /// Whether the inclinometer puts a look elsewhere than it should be. One that could not be read says nothing, and a winter
    /// must not be lost to it: coherence then tells whether the spots are the same.
    /// </summary>
    public static bool HasSlipped(this ResultRecord result) =>
        result.Flags.Contains(Flag.AngleMismatch) && result.MeasuredIncidenceDeg is not null;
}
