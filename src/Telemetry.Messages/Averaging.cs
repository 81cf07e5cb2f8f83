namespace SnowRadar.Telemetry.Messages;

/// <summary>How several values of a field become one point of a chart.</summary>
public enum Averaging
{
    /// <summary>The field is not followed over time.</summary>
    None,
    Mean,

    /// <summary>Decibels, averaged as linear power.</summary>
    MeanPower,

    /// <summary>Degrees, averaged on the circle.</summary>
    MeanAngle,
    Least,
    Greatest,
}
