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
        Option<bool> inclinometerAlone = InclinometerStep.AloneOption;
        var command = new Command("calibrate", "Measure a target and its background, judge them, and store the calibration.")
        {
            NodeFile.ConfigOption,
            NodeFile.DataOption,
            only,
            keepWeak,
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
                await using var rig = new NodeRig(file, cancellation);
                cancellation = rig.Stopping;
                rig.Devices.ReportTo(news => Printer.Warn(parse, news.Message));
                var inclinometer = new InclinometerStep(parse, file, rig);
                if (parse.GetValue(inclinometerAlone))
                    return await inclinometer.RunAloneAsync();
                await inclinometer.RunBeforeRadarsAsync(keepsStoredFit: parse.GetValue(only) is not null);
                List<JsonObject> rows = [];
                foreach ((int index, RadarSettings radar) in radars)
                {
                    Func<bool, Task> setTarget = rig.Bench is { } bench
                        ? bench.SetTargetAsync
                        : isInPlace => AskAsync(parse, radar, isInPlace, cancellation);
                    RadarProcessor outcome = await CalibrationProcedure.RunAsync(
                        file.Node,
                        rig.Devices,
                        index,
                        setTarget,
                        cancellation
                    );
                    List<string> weaknesses = [.. CalibrationProcedure.FindWeaknesses(outcome)];
                    weaknesses.ForEach(weakness => Printer.Warn(parse, weakness));
                    var dated = new DatedCalibration(
                        outcome.Calibration,
                        file.Node.TrustClock || rig.Host.IsClockSet() ? rig.Host.Time.GetUtcNow() : null
                    );
                    string? path =
                        weaknesses.Count == 0 || parse.GetValue(keepWeak)
                            ? new CalibrationStore(file.Node.DataFolder, rig.Host.Disk).Add(radar.Name, dated)
                            : null;
                    if (path is null)
                        Printer.Warn(parse, $"The calibration of {radar.Name} was not stored. Try again, or add --keep-weak.");
                    rows.Add(Describe(radar.Name, outcome, weaknesses.Count == 0, path));
                }
                Printer.Print(parse, "calibrations", rows);
                return rows.TrueForAll(row => row["file"] is not null) ? ExitCode.Success : ExitCode.Failed;
            }
        );
        return command;
    }

    private static async Task AskAsync(ParseResult parse, RadarSettings radar, bool isInPlace, CancellationToken cancellation)
    {
        Printer.Progress(
            parse,
            isInPlace
                ? FormattableString.Invariant(
                    $"Radar {radar.Name}: put the target on boresight at {radar.Target!.RangeM} m, step out of the beam, and press Enter."
                )
                : "Take the target away but leave its support, step out of the beam, and press Enter."
        );
        if (await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation) is null)
            throw new InputException("calibrate needs someone to press Enter, and its input has ended.");
    }

    private static JsonObject Describe(string radar, RadarProcessor outcome, bool isGood, string? path)
    {
        CalibrationQuality quality = outcome.Quality;
        return new JsonObject
        {
            ["radar"] = radar,
            ["quality"] = isGood ? "good" : "weak",
            ["snr_db"] = Math.Round(Enumerable.Range(0, outcome.Bands.Count).Min(quality.SnrDb), 1),
            ["crosstalk_db"] = quality.HasCrosstalk ? Math.Round(quality.CrosstalkDb, 1) : null,
            ["cable_m"] = Math.Round(quality.CableM, 3),
            ["calibration_hash"] = outcome.CalibrationHash,
            ["file"] = path,
        };
    }
}
