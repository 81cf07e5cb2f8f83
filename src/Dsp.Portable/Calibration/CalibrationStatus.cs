namespace SnowRadar.Dsp.Calibration;

/// <summary>How a calibration ended. After a failure the radar is uncalibrated.</summary>
public enum CalibrationStatus
{
    /// <summary>The radar can measure.</summary>
    Calibrated,

    /// <summary>A trace of the target's sweep holds only zeros, or something that is not a number.</summary>
    UnusableEcho,

    /// <summary>A trace of the background holds something that is not a number.</summary>
    UnusableBackground,

    /// <summary>No echo stands out that the background does not have too.</summary>
    TargetNotFound,

    /// <summary>The target is in the background, and not in the target's sweep.</summary>
    Swapped,
}
