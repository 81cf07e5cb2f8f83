using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Fitting;
using SnowRadar.Physics;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Models;

/// <summary>Prints what a fit found, and warns of its caveats.</summary>
internal static class FitPrinter
{
    private static readonly string[] ScanColumns =
    [
        "time",
        "node",
        "scan",
        "parameter",
        "value",
        "low",
        "high",
        "verdict",
        "rms_residual_db",
        "flags",
    ];

    public static void Print(
        ParseResult parse,
        IEnumerable<(string Name, Estimate Estimate)> parameters,
        Answer summary,
        IEnumerable<JsonObject> residuals
    ) => Print(parse, parameters.Select(each => Answer.Describe(each.Name, each.Estimate)), summary, residuals);

    /// <summary>One row for each parameter. The residuals follow the table, and are a list of their own in JSON.</summary>
    public static void Print(
        ParseResult parse,
        IEnumerable<JsonObject> parameters,
        Answer summary,
        IEnumerable<JsonObject> residuals
    )
    {
        summary.Row["flags"] = summary.Flags;
        if (Printer.FormatOf(parse) == OutputFormat.Json)
            summary.Row["residuals"] = new JsonArray([.. residuals]);

        // CSV has no place for a summary, and must not lose the flags.
        if (Printer.FormatOf(parse) == OutputFormat.Csv)
            parameters = parameters.Select(row => Joined(row, summary.Row));
        Printer.Print(parse, "results", parameters, summary: summary.Row);
        if (Printer.FormatOf(parse) == OutputFormat.Table)
            TextTable.WriteRows(parse.InvocationConfiguration.Output, residuals.Take(50), null);
        Warn(parse, summary.Caveats);
    }

    public static void PrintScans(
        ParseResult parse,
        IEnumerable<(IReadOnlyList<ResultRecord> Scan, IEnumerable<JsonObject> Parameters, Answer Summary)> scans,
        JsonObject assumptions
    )
    {
        var all = scans.ToList();
        Printer.Print(
            parse,
            "results",
            from each in all
            from parameter in each.Parameters
            select Joined(
                new JsonObject
                {
                    ["time"] = each.Scan.Min(result => result.Time)?.UtcDateTime,
                    ["node"] = each.Scan[0].Node,
                    ["scan"] = each.Scan[0].Scan,
                },
                parameter,
                each.Summary.Row,
                new JsonObject { ["flags"] = each.Summary.Flags }
            ),
            ScanColumns,
            assumptions
        );
        foreach (IGrouping<string, Caveat> flag in all.SelectMany(each => each.Summary.Caveats).GroupBy(caveat => caveat.Name))
            Printer.Warn(parse, $"{flag.Key}, in {flag.Count()} of {all.Count} scans. In the first: {flag.First().Message}");
    }

    /// <summary>One row for each look, with its flags and the fit's.</summary>
    public static void PrintLooks(ParseResult parse, IEnumerable<(ResultRecord? Result, Answer Answer)> looks)
    {
        var all = looks.ToList();
        foreach ((ResultRecord? result, Answer answer) in all)
            answer.Doubting(
                Sigma0Observations.CaveatsOf((result?.Flags ?? []).Except(answer.Caveats.Select(caveat => caveat.Name)).ToList())
            );
        Printer.Print(
            parse,
            "results",
            all.Select(look =>
                Joined(
                    new JsonObject
                    {
                        ["time"] = look.Result?.Time?.UtcDateTime,
                        ["radar"] = look.Result?.Radar,
                        ["band"] = look.Result?.Band,
                        ["incidence_deg"] = look.Result?.IncidenceDeg,
                    },
                    look.Answer.Row,
                    new JsonObject { ["flags"] = look.Answer.Flags }
                )
            )
        );
        Warn(parse, all.SelectMany(look => look.Answer.Caveats));
    }

    private static JsonObject Joined(params JsonObject[] parts)
    {
        JsonObject row = [];
        foreach ((string key, JsonNode? value) in parts.SelectMany(part => part))
            row[key] = value?.DeepClone();
        return row;
    }

    private static void Warn(ParseResult parse, IEnumerable<Caveat> caveats)
    {
        foreach (Caveat caveat in caveats.Distinct())
            Printer.Warn(parse, $"{caveat.Name}: {caveat.Message}");
    }
}
