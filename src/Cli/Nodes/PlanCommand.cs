using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Edge.Planning;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Cli.Nodes;

internal static class PlanCommand
{
    public static Command Create()
    {
        var usual = new PlanGoal();
        Option<double> sigma0 = Options.Number(
                "--sigma0-db",
                "The faintest σ⁰ to be measured in vh and hv. In vv and hh it is 10 dB more.",
                -80,
                20,
                usual.CrossSigma0Db
            ),
            snr = Options.Number("--snr-db", "The signal to noise that is wanted there.", -20, 80, usual.SnrDb);
        var command = new Command("plan", "Say what a build would achieve, and what falls short. No device is needed.")
        {
            NodeFile.ConfigOption,
            sigma0,
            snr,
            Printer.Format,
        };
        command.SetAction(parse =>
        {
            var goal = new PlanGoal(parse.GetValue(sigma0), parse.GetValue(snr));
            var plan = NodePlan.For(NodeFile.Read(parse.GetRequiredValue<string>("--config")).Node, goal);
            Print(parse, plan, goal);
            return plan.Passes ? ExitCode.Success : ExitCode.Failed;
        });
        return command;
    }

    private static void Print(ParseResult parse, NodePlan plan, PlanGoal goal)
    {
        var summary = new JsonObject
        {
            ["verdict"] = plan.Passes ? "passes" : "falls short",
            ["sigma0_cross_db"] = goal.CrossSigma0Db,
            ["sigma0_co_db"] = goal.CrossSigma0Db + PlanGoal.CoPolarAboveDb,
            ["scan_s"] = Rounded(plan.Scan.DurationS, 0),
            ["scan_wh"] = Rounded(plan.Scan.EnergyWh, 2),
            ["day_wh"] = Rounded(plan.Scan.DailyEnergyWh, 0),
            ["scan_archive_bytes"] = plan.Scan.ArchiveBytes,
            ["scan_record_bytes"] = plan.Scan.RecordBytes,
            ["archive_days"] = Rounded(plan.Scan.ArchiveDays, 0),
        };
        (string Name, JsonObject[] Rows)[] lists =
        [
            ("radars", [.. plan.Radars.Select(Describe)]),
            ("targets", [.. plan.Targets.Select(Describe)]),
        ];
        OutputFormat format = Printer.FormatOf(parse);
        if (format == OutputFormat.Json)
        {
            foreach ((string name, JsonObject[] rows) in lists.Append(("findings", [.. plan.Findings.Select(Describe)])))
                summary[name] = new JsonArray([.. rows.Select(WithoutGaps)]);
        }

        Printer.Print(parse, "looks", plan.Looks.Select(Describe), summary: WithoutGaps(summary));
        foreach ((string name, JsonObject[] rows) in lists.Where(list => format == OutputFormat.Table && list.Rows.Length > 0))
        {
            parse.InvocationConfiguration.Output.WriteLine();
            Printer.Print(parse, name, rows);
        }

        foreach (PlanFinding finding in plan.Findings)
            Printer.Progress(parse, $"{(finding.FallsShort ? "falls short" : "advice")}: {finding.Part}: {finding.Text}");
    }

    private static JsonObject Describe(LookForecast look)
    {
        var row = new JsonObject
        {
            ["radar"] = look.Radar,
            ["band"] = look.Band,
            ["incidence_deg"] = look.IncidenceDeg,
        };
        foreach (var (channel, snrDb) in look.SnrDb)
            row[$"snr_{channel.Name()}_db"] = Rounded(snrDb, 1);
        row["looks"] = Rounded(look.Looks, 1);
        row["low_db"] = Rounded(look.LowDb, 2);
        row["high_db"] = Rounded(look.HighDb, 2);
        row["range_m"] = Rounded(look.RangeM, 2);
        row["length_m"] = Rounded(look.LengthM, 2);
        row["width_m"] = Rounded(look.WidthM, 2);
        row["gate_stop_m"] = Rounded(look.GateStopM, 1);
        row["resolution_m"] = Rounded(look.ResolutionM, 3);
        row["swe_cycle_mm"] = Rounded(look.WaterPerCycleMm, 1);
        return row;
    }

    private static JsonObject Describe(RadarForecast radar) =>
        new()
        {
            ["radar"] = radar.Radar,
            ["eirp_dbm"] = Rounded(radar.EirpDbm, 1),
            ["noise_dbm"] = Rounded(radar.NoiseDbm, 1),
            ["feed_through_dbm"] = Rounded(radar.FeedThroughDbm, 1),
            ["strongest"] = radar.Strongest,
            ["strongest_dbm"] = Rounded(radar.StrongestDbm, 1),
            ["most_input_dbm"] = radar.MostInputDbm,
            ["unambiguous_range_m"] = Rounded(radar.UnambiguousRangeM, 1),
            ["far_field_m"] = Rounded(radar.FarFieldM, 1),
            ["sweep_s"] = Rounded(radar.SweepS, 2),
        };

    private static JsonObject Describe(TargetForecast target) =>
        new()
        {
            ["radar"] = target.Radar,
            ["target_range_m"] = target.RangeM,
            ["target_height_m"] = Rounded(target.HeightM, 2),
            ["target_dbm"] = Rounded(target.EchoDbm, 1),
            ["target_snr_db"] = Rounded(target.SnrDb, 1),
            ["bounce_db"] = Rounded(target.BounceDb, 2),
        };

    private static JsonObject Describe(PlanFinding finding) =>
        new()
        {
            ["part"] = finding.Part,
            ["topic"] = finding.Topic,
            ["falls_short"] = finding.FallsShort,
            ["text"] = finding.Text,
        };

    private static JsonObject WithoutGaps(JsonObject row)
    {
        foreach (string key in row.Where(cell => cell.Value is null).Select(cell => cell.Key).ToList())
            row.Remove(key);
        return row;
    }

    private static double? Rounded(double? value, int digits) =>
        value is { } known && double.IsFinite(known) ? Math.Round(known, digits) + 0.0 : null;
}
