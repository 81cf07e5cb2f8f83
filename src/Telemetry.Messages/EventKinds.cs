namespace SnowRadar.Telemetry.Messages;

/// <summary>Every <see cref="EventRecord.Kind"/>, and what it tells the operator.</summary>
public static class EventKinds
{
    public static IReadOnlyDictionary<string, string> Explanations { get; } =
        new Dictionary<string, string>
        {
            ["node_started"] = "The program has started.",
            ["command"] = "A command has ended. The message says how.",
            ["settings_confirmed"] = "Settings that were sent have given a scan, and are now the last good ones.",
            ["settings_reverted"] = "Settings that were sent did not work, and the last good ones are in force again.",
            ["settings_damaged"] = "A file that keeps the settings that were sent cannot be read.",
            ["settings_invalid"] = "The node cannot start, for a mistake in its own settings file.",
            ["clock_stepped"] = "The clock jumped, and the schedule was aligned to it again.",
            ["scans_missed"] = "Slots passed while the node was off or busy, or its clock stepped.",
            ["scan_skipped"] = "A slot came, but a pause or a limit kept the node from scanning.",
            ["scan_interrupted"] = "A scan was cut short, or the node stopped during it.",
            ["scanning_held"] = "Supply or temperature is beyond its limit, so scanning has stopped.",
            ["scanning_resumed"] = "Supply and temperature are back within their limits.",
            ["look_failed"] = "A look gave no result: the mount, the analyser or the processing failed.",
            ["sky_failed"] = "The sky sweep could not be taken, or was spoiled.",
            ["reference_failed"] = "The drift reference could not be swept, or was spoiled.",
            ["park_failed"] = "The mount did not reach its resting place after a scan.",
            ["target_differs"] = "The settings name another calibration target than the stored one, which stays in use.",
            ["outputs_unsafe"] = "A pin could not be put in its safe state at the start, so a motor or an analyser may be on.",
            ["power_cycled"] = "An analyser was switched off and on, since nothing else made it answer.",
            ["analyser_correction_changed"] = "An analyser's own correction was not as the settings say, and was switched.",
            ["inclinometer_unfitted"] = "The inclinometer has no usable fit, so its angles can be some degrees out.",
            ["baseline_unknown"] = "The settings have separate horns and no baseline, so σ⁰ may read high.",
            ["swe_chain_begun"] = "Water gained is counted from now: this is the first look, or coherence did not return.",
            ["swe_chain_resumed"] = "Coherence with the earlier chain has returned, so its count goes on.",
            ["pit_unused"] = "A snow pit's time lies outside the chain, so it anchors nothing.",
            ["snow_wetted"] = "The snow is wet for the first time, or the first in a month.",
            ["snow_refroze"] = "Wet snow is dry again.",
            ["runoff_began"] = "σ⁰ has passed its minimum while the snow stayed wet, which marks the start of run-off.",
            ["season_lost"] =
                "The dry levels and the chains cannot be read, so they begin anew. reprocess gives the whole series.",
            ["season_not_saved"] = "The dry levels and the chains cannot be written, so a restart would take them back in time.",
            ["sensor_failed"] = "A sensor cannot be read.",
            ["sensor_recovered"] = "A sensor that had failed works again.",
            ["archive_failed"] = "A look's raw sweeps could not be written.",
            ["archive_dropped"] = "Old raw sweeps were deleted to make room.",
            ["state_lost"] = "The node's state cannot be read, so a pause or a commanded schedule is forgotten.",
            ["state_not_saved"] = "The node's state cannot be written.",
            ["file_mended"] = "The state, a calibration or a correction was damaged, and its spare has taken its place.",
            ["station_refilled"] = "The station lacked results, which were rebuilt from the archive and sent.",
            ["results_gap"] = "The station lacks results of the scans between from and to, and the node cannot give them again.",
            ["refill_failed"] = "Results cannot be rebuilt from the archive. The message says why.",
            ["reprocessed"] = "Archived looks were computed again, and their results replace the old.",
            ["reprocess_waits"] = "A correction is held back until the station is updated from version 0.1.0.",
            ["outbox_failed"] = "The outbox cannot be written, so records wait in memory.",
            ["outbox_damaged"] = "The outbox was damaged. Its sound records were saved, and it is kept under another name.",
            ["outbox_shed"] = "The outbox is full, and dropped its oldest records.",
            ["records_refused"] =
                "The station refused records, or they are too large for the broker. They are tried again later.",
            ["message_too_large"] =
                "The latest state or Home Assistant's discovery is too large for the broker, and is withdrawn.",
        };

    /// <summary>Whether an event says that stored data was damaged or lost.</summary>
    public static bool IsDamage(string kind) =>
        kind is "outbox_shed" or "file_mended" or "results_gap"
        || kind.EndsWith("_damaged", StringComparison.Ordinal)
        || kind.EndsWith("_lost", StringComparison.Ordinal);
}
