using System.CommandLine;
using SnowRadar.Cli.Arguments;
using SnowRadar.Telemetry.Messages;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Stations;

/// <summary>The flags of <c>send NODE reprocess</c>.</summary>
internal static class ReprocessFlags
{
    public static void AddOptions(Command command)
    {
        const string For = "For reprocess:";
        command.Add(
            new Option<bool>("--publish") { Description = $"{For} implied, since the results always go to the station." }
        );
        command.Add(Options.Time("--from", $"{For} only what was measured at or after this time, in UTC."));
        command.Add(Options.Time("--to", $"{For} only what was measured at or before this time."));
        command.Add(new Option<string>("--radar") { Description = $"{For} only this radar.", HelpName = "NAME" });
        command.Add(
            new Option<string>("--calibration")
            {
                Description = $"{For} one of the node's calibrations, in place of the archived one.",
                HelpName = $"NAME|{Reprocessing.Newest}",
            }
        );
        command.Add(
            new Option<bool>("--settings-in-force")
            {
                Description = $"{For} the node's present settings, in place of the archived ones.",
            }
        );
        command.Add(
            new Option<bool>("--correct-target") { Description = $"{For} take the calibration target from the node's settings." }
        );
        command.Add(Options.OptionalNumber("--target-size-m", $"{For} the target's true diameter, edge or side.", 0.001, 5));
        command.Add(Options.OptionalNumber("--target-range-m", $"{For} the target's true range.", 0.1, 1000));
    }

    /// <returns>Null if none was given.</returns>
    public static Reprocessing? Of(ParseResult parse)
    {
        var asked = new Reprocessing
        {
            From = parse.GetValue<DateTimeOffset?>("--from"),
            To = parse.GetValue<DateTimeOffset?>("--to"),
            Radar = parse.GetValue<string>("--radar"),
            Calibration = parse.GetValue<string>("--calibration"),
            SettingsInForce = parse.GetValue<bool>("--settings-in-force") ? true : null,
            CorrectTarget = parse.GetValue<bool>("--correct-target") ? true : null,
            TargetSizeM = parse.GetValue<double?>("--target-size-m"),
            TargetRangeM = parse.GetValue<double?>("--target-range-m"),
        };
        return asked == new Reprocessing() && !parse.GetValue<bool>("--publish") ? null : asked;
    }
}
