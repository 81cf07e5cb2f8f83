using System;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Every reason to doubt a result.</summary>
[Flags]
public enum Doubts
{
    /// <summary>Nothing is in doubt.</summary>
    None = 0,

    /// <summary>A polarisation is less than 10 dB above the noise.</summary>
    LowSnr = 1 << 0,

    /// <summary>A polarisation cannot be told from the noise, and has no σ⁰.</summary>
    BelowNoise = 1 << 1,

    /// <summary>There are fewer than 10 independent looks.</summary>
    FewLooks = 1 << 2,

    /// <summary>A spoiled sweep was left out.</summary>
    SweepRejected = 1 << 3,

    /// <summary>The mean of the spots was subtracted, and it held an echo from the scene.</summary>
    CoherentEchoRemoved = 1 << 4,

    /// <summary>The look is oblique, but nadir lies inside the beam, or gives much of the echo through a sidelobe.</summary>
    NadirInBeam = 1 << 5,

    /// <summary>The snow's surface cannot be seen, so there is no depth. The interval of σ⁰ allows for that.</summary>
    SurfaceNotFound = 1 << 6,

    /// <summary>More than 3% of the echo lies outside the gate.</summary>
    GateTruncated = 1 << 7,

    /// <summary>More than 3% of the gated power may be feed-through, the sky sweep adds an echo, or all spots share one.</summary>
    ClutterInGate = 1 << 8,

    /// <summary>The surface is beyond the reach of the plane wave.</summary>
    BeyondPlaneWave = 1 << 9,

    /// <summary>The calibration target was weak, was not like a point, had no background, or stood at a wrong range.</summary>
    WeakCalibration = 1 << 10,

    /// <summary>A cross-polar gain was taken from the co-polar ones, and reciprocity could not check it.</summary>
    CrossPolUncalibrated = 1 << 11,

    /// <summary>The gain has moved by more than the limit. It was corrected.</summary>
    CalibrationDrift = 1 << 12,

    /// <summary>The drift reference was missing or unusable.</summary>
    DriftUncorrected = 1 << 13,

    /// <summary>The surface was found well below the ground, so the height, the angle or the calibration is wrong.</summary>
    SurfaceBelowGround = 1 << 14,

    /// <summary>No surface, and no pack of snow over ground, would give an echo of this shape.</summary>
    EchoMisfit = 1 << 15,
}
