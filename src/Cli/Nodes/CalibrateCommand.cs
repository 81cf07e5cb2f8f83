using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;

namespace SnowRadar.Cli.Nodes;

internal static class CalibrateCommand
{
    public static Command Create()
    {
        var only = new Option<string>("--radar") { Description = "Calibrate this radar alone.", HelpName = "NAME" };
        var keepWeak = new Option<bool>("--keep-weak")
        {
            Description = "Store a weak calibration too. Its results will be flagged.",
        };
        var survey = new Option<bool>("--survey")
        {
            Description = "The ground is free of snow: measure its distance and slope, and check the target's range by them.",
        };
        Option<bool> inclinometerAlone = InclinometerStep.AloneOption;
        var command = new Command("calibrate", "Measure a target and its background, judge them, and store the calibration.")
        {
            NodeFile.ConfigOption,
            NodeFile.DataOption,
            only,
            keepWeak,
            survey,
            inclinometerAlone,
            Printer.Format,
        };
        command.SetAction(
            async (parse, cancellation) =>
            {
                var file = NodeFile.Read(parse);
                var radars = file
                    .Node.Radars.Index()
                    .Where(radar => (parse.GetValue(only) ?? radar.Item.Name) == radar.Item.Name)
                    .ToList();
                if (radars.Count == 0)
                    throw new InputException(
                        $"--radar must be one of {string.Join(", ", file.Node.Radars.Select(radar => radar.Name))}."
                    );
                if (parse.GetValue(inclinometerAlone) && parse.GetValue(only) is not null)
                    throw new InputException("give either --radar or --inclinometer, not both.");
                if (parse.GetValue(inclinometerAlone) && parse.GetValue(survey))
                    throw new InputException("--survey needs a radar's calibration, so it cannot go with --inclinometer.");
                await using var rig = new NodeRig(file, cancellation);
                cancellation = rig.Stopping;
                if (parse.GetValue(survey))
                    rig.Bench?.Site.Weather = _ => file.Bench!.Snow with { DepthM = 0 };
                rig.Devices.ReportTo(news => Printer.Warn(parse, news.Message));
                var inclinometer = new InclinometerStep(parse, file, rig);
                if (parse.GetValue(inclinometerAlone))
                    return await inclinometer.RunAloneAsync();
                await inclinometer.RunBeforeRadarsAsync(keepsStoredFit: parse.GetValue(only) is not null);
                var signal = new BenchSignal(file);
                signal.Warn(parse);
                List<JsonObject> rows = [];
                foreach ((int index, RadarSettings radar) in radars)
                {
                    CalibrationOutcome outcome = await CalibrationProcedure.RunCheckedAsync(
                        file.Node,
                        rig.Devices,
                        index,
                        rig.Bench?.Crew ?? new PromptedCrew(parse, radar, cancellation),
                        parse.GetValue(survey),
                        cancellation
                    );
                    foreach (string warning in outcome.Weaknesses.Concat(outcome.Warnings))
                        Printer.Warn(parse, $"Radar {radar.Name}: {warning}");
                    var dated = new DatedCalibration(
                        outcome.Processor.Calibration,
                        file.Node.TrustClock || rig.Host.IsClockSet() ? rig.Host.Time.GetUtcNow() : null
                    );
                    string? path =
                        outcome.Weaknesses.Count == 0 || parse.GetValue(keepWeak) || signal.Excuses(radar)
                            ? new CalibrationStore(file.Node.DataFolder, rig.Host.Disk).Add(radar.Name, dated)
                            : null;
                    if (path is null)
                        Printer.Warn(parse, $"The calibration of {radar.Name} was not stored. Try again, or add --keep-weak.");
                    rows.Add(Describe(radar.Name, outcome, path));
                }
                Printer.Print(parse, "calibrations", rows);
                return rows.TrueForAll(row => row["file"] is not null) ? ExitCode.Success : ExitCode.Failed;
            }
        );
        return command;
    }

    private static JsonObject Describe(string radar, CalibrationOutcome outcome, string? path)
    {
        RadarProcessor processor = outcome.Processor;
        (CalibrationQuality quality, Calibration calibration) = (processor.Quality, processor.Calibration);
        double? errorDb = calibration.ErrorDb(processor.Settings.Antenna),
            ePlaneDeg = calibration.Findings?.EPlaneDeg,
            hPlaneDeg = calibration.Findings?.HPlaneDeg;
        return new JsonObject
        {
            ["radar"] = radar,
            ["quality"] = outcome.Weaknesses.Count == 0 ? "good" : "weak",
            ["calibration_error_db"] = errorDb,
            ["calibration_error"] = errorDb is null ? "unknown" : null,
            ["snr_db"] = Math.Round(Enumerable.Range(0, processor.Bands.Count).Min(quality.SnrDb), 1),
            ["crosstalk_db"] = quality.HasCrosstalk ? Math.Round(quality.CrosstalkDb, 1) : null,
            ["cable_m"] = Math.Round(quality.CableM, 3),
            ["off_aim_deg"] = Rounded(outcome.OffAimDeg, 2),
            ["e_plane_deg"] = Rounded(ePlaneDeg, 2),
            ["e_plane_set_deg"] = Rounded(ePlaneDeg is null ? null : outcome.SetWidths?.EPlaneDeg, 2),
            ["h_plane_deg"] = Rounded(hPlaneDeg, 2),
            ["h_plane_set_deg"] = Rounded(hPlaneDeg is null ? null : outcome.SetWidths?.HPlaneDeg, 2),
            ["repeat_db"] = Rounded(calibration.Findings?.RepeatDb, 2),
            ["height_m"] = Rounded(outcome.Survey?.HeightM, 2),
            ["slope_deg"] = Rounded(outcome.Survey?.SlopeDeg, 1),
            ["range_m"] = calibration.Target.RangeM,
            ["calibration_hash"] = processor.CalibrationHash,
            ["file"] = path,
        };
    }

    private static double? Rounded(double? value, int digits) => value is { } known ? Math.Round(known, digits) + 0.0 : null;
}
