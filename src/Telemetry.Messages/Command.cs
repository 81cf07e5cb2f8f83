namespace SnowRadar.Telemetry.Messages;

public enum CommandAction
{
    Scan,
    Pause,
    Resume,
    Park,
    Schedule,
    Fetch,
    Settings,
    Reprocess,
}

/// <summary>An order to one node. It runs at most once, and never after it expires.</summary>
public sealed record Command
{
    public const int MostSettingsCharacters = 20_000;

    /// <summary>How far <see cref="Expires"/> may lie after <see cref="Issued"/>.</summary>
    public static readonly TimeSpan LongestLife = TimeSpan.FromDays(7);

    public required string Id { get; init; }

    public required CommandAction Action { get; init; }

    public required DateTimeOffset Issued { get; init; }

    public required DateTimeOffset Expires { get; init; }

    /// <summary>For <see cref="CommandAction.Scan"/>: either of these makes it a stare, which is a single look.</summary>
    public double? IncidenceDeg { get; init; }
    public int? Spots { get; init; }

    /// <summary>For <see cref="CommandAction.Schedule"/>: either this or <see cref="Cron"/>.</summary>
    public double? IntervalS { get; init; }

    public string? Cron { get; init; }

    /// <summary>For <see cref="CommandAction.Fetch"/>: the <c>scan</c> of the results whose sweeps are wanted.</summary>
    public string? Scan { get; init; }

    /// <summary>For <see cref="CommandAction.Fetch"/>: the first byte wanted.</summary>
    public long? Offset { get; init; }

    /// <summary>For <see cref="CommandAction.Fetch"/>: how large the piece may be.</summary>
    public int? MostBytes { get; init; }

    /// <summary>For <see cref="CommandAction.Settings"/>: the text of a TOML file.</summary>
    public string? Settings { get; init; }

    /// <summary>For <see cref="CommandAction.Reprocess"/>, which <see cref="Scan"/> can limit too.</summary>
    public Reprocessing? Reprocess { get; init; }

    /// <summary>Repeats <see cref="Reply.Challenge"/>, which proves that the command was sent after that reply.</summary>
    public string? Challenge { get; init; }

    public static Command Create(CommandAction action, DateTimeOffset now, TimeSpan life) =>
        new()
        {
            Id = Guid.NewGuid().ToString("N"),
            Action = action,
            Issued = now,
            Expires = now + life,
        };

    /// <returns>What is wrong with the command, in plain words, or null.</returns>
    public string? FindFault() =>
        this switch
        {
            _ when Expires - Issued > LongestLife => $"A command may live for at most {LongestLife.Days} days.",
            { Action: CommandAction.Schedule } when (IntervalS is null) == (Cron is null) =>
                "A schedule needs either an interval or a cron expression.",
            { IntervalS: <= 0 or > 366 * 86400 or double.NaN } => "The interval must be more than 0 s and at most a year.",
            { Action: CommandAction.Fetch, Scan: null or "" } => "A fetch needs the scan whose sweeps are wanted.",
            { Cron.Length: > 200 } or { Scan.Length: > 200 } => "A cron expression or a scan has at most 200 characters.",
            { Spots: < 1 or > 2000 } => "A stare has from 1 to 2000 spots.",
            { Action: not CommandAction.Schedule } when IntervalS is not null || Cron is not null =>
                "Only a schedule takes an interval or a cron expression.",
            { Action: not CommandAction.Scan } when IncidenceDeg is not null || Spots is not null =>
                "Only a scan takes an incidence or spots.",
            { Action: CommandAction.Settings } when string.IsNullOrWhiteSpace(Settings) =>
                "A change of settings needs a file with the new ones.",
            { Action: not CommandAction.Settings, Settings: not null } => "Only a change of settings takes a file.",
            { Settings.Length: > MostSettingsCharacters } => $"Settings have at most {MostSettingsCharacters} characters.",
            { MostBytes: < 1 } => "A piece has at least one byte.",
            { Offset: < 0 } => "The offset must not be negative.",
            { Action: not CommandAction.Reprocess, Reprocess: not null } =>
                "Only a reprocess takes times, a radar, a calibration or a target.",
            _ => Reprocess?.FindFault(),
        };
}
