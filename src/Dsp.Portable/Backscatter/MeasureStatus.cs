namespace SnowRadar.Dsp.Backscatter;

/// <summary>How the processing of a look ended. Only <see cref="Measured"/> leaves a result.</summary>
public enum MeasureStatus
{
    /// <summary>The result is ready, with any doubts marked in it.</summary>
    Measured,

    /// <summary>No calibration has succeeded.</summary>
    NotCalibrated,

    /// <summary>Every sweep is spoiled: zeros, or something that is not a number.</summary>
    NoUsableSweep,

    /// <summary>One usable spot and no sky sweep: the feed-through cannot be told from the scene.</summary>
    NeedsSkyOrSecondSpot,

    /// <summary>The sky sweep holds something that is not a number.</summary>
    UnusableSky,

    /// <summary>The gate lets almost none of the footprint through.</summary>
    GateMissesFootprint,
}
