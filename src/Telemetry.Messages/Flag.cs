namespace SnowRadar.Telemetry.Messages;

/// <summary>Every name that can stand in a record's <c>flags</c>, and what it tells the reader.</summary>
public static class Flag
{
    public const string LowSnr = "low_snr";
    public const string BelowNoise = "below_noise";
    public const string FewLooks = "few_looks";
    public const string SweepRejected = "sweep_rejected";
    public const string CoherentEchoRemoved = "coherent_echo_removed";
    public const string NadirInBeam = "nadir_in_beam";
    public const string SurfaceNotFound = "surface_not_found";
    public const string SurfaceBelowGround = "surface_below_ground";
    public const string EchoMisfit = "echo_misfit";
    public const string GroundEchoCrowded = "ground_echo_crowded";
    public const string GateTruncated = "gate_truncated";
    public const string ClutterInGate = "clutter_in_gate";
    public const string BeyondPlaneWave = "beyond_plane_wave";
    public const string WeakCalibration = "weak_calibration";
    public const string CrossPolUncalibrated = "cross_pol_uncalibrated";
    public const string CalibrationDrift = "calibration_drift";
    public const string DriftUncorrected = "drift_uncorrected";
    public const string AngleMismatch = "angle_mismatch";
    public const string SnowMayBeWet = "snow_may_be_wet";
    public const string WetSnow = "wet_snow";
    public const string SweIncoherent = "swe_incoherent";
    public const string SweCycleUncertain = "swe_cycle_uncertain";
    public const string SweDisagrees = "swe_disagrees";
    public const string SweAssumesBareStart = "swe_assumes_bare_start";
    public const string ClockUnset = "clock_unset";
    public const string Redated = "redated";

    public static IReadOnlyDictionary<string, string> Explanations { get; } =
        new Dictionary<string, string>
        {
            [LowSnr] = "A polarisation is less than 10 dB above the noise, so its σ⁰ leans on the noise estimate.",
            [BelowNoise] = "A polarisation cannot be told from the noise; its σ⁰ is absent.",
            [FewLooks] = "Fewer than 10 independent looks: speckle makes σ⁰ uncertain by more than 2 dB.",
            [SweepRejected] = "A sweep spoiled by interference or a dropout was left out.",
            [CoherentEchoRemoved] = "With no sky sweep, the spots' mean was subtracted, and it held an echo from the surface.",
            [NadirInBeam] = "Nadir lies in the beam or a strong sidelobe, so a specular echo may swamp the backscatter.",
            [SurfaceNotFound] = "The snow's surface cannot be seen, so there is no depth. The interval of σ⁰ allows for that.",
            [SurfaceBelowGround] =
                "The surface was found well below the ground. Check the height, the angle and the calibration target's range.",
            [EchoMisfit] = "No surface, and no pack over the ground, gives an echo of this shape. Depth and σ⁰ may be wrong.",
            [GroundEchoCrowded] =
                "Another echo, from a crust or from the soil, is near the ground's. The water equivalent may be wrong.",
            [GateTruncated] = "The echo goes on beyond the gate, so σ⁰ may be low.",
            [ClutterInGate] =
                "The gate holds feed-through, an echo from the sky sweep, or one that all spots share. σ⁰ may be high.",
            [BeyondPlaneWave] = "The range is beyond the distance to which the antenna gives a plane wave.",
            [WeakCalibration] =
                "The calibration target's echo was weak, cluttered or unlike a lone target's, or it was too near, or the calibration's error is over 1.5 dB.",
            [CrossPolUncalibrated] = "A cross-polar gain was taken from the co-polar ones without a check by reciprocity.",
            [CalibrationDrift] = "The gain has moved by more than the set limit since calibration. It was corrected.",
            [DriftUncorrected] =
                "The drift reference was missing or unusable, or there is none and the feed-through has moved. Changes of gain and phase are not corrected.",
            [AngleMismatch] = "The inclinometer disagrees with the commanded angle, or could not confirm it.",
            [SnowMayBeWet] = "The retrieved density is high for dry snow. Wet snow reads too dense.",
            [WetSnow] = "σ⁰ has dropped below its dry level, as it does when the snow is wet. The phase then gives no value.",
            [SweIncoherent] =
                "The look does not match the last good one, so the phase gives no value. The mount may have slipped.",
            [SweCycleUncertain] = "The band is too narrow for a gap in this chain, so its water may be wrong by whole cycles.",
            [SweDisagrees] = "This water equivalent and those of the scan's other looks or bands differ beyond their intervals.",
            [SweAssumesBareStart] =
                "The ground seemed bare when the chain began, but thin snow could have been missed. Enter a pit.",
            [ClockUnset] = "The node's clock was not yet trustworthy, so the time may be wrong.",
            [Redated] = "The time was worked out afterwards from the node's uptime.",
        };
}
