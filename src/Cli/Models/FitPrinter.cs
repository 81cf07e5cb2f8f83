using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Physics;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Models;

/// <summary>Prints what a fit found, and warns of its caveats.</summary>
internal static class FitPrinter
{
    /// <summary>One row for each parameter. The residuals follow the table, and are a list of their own in JSON.</summary>
    public static void Print(
        ParseResult parse,
        IEnumerable<(string Name, Estimate Estimate)> parameters,
        Answer summary,
        IEnumerable<JsonObject> residuals
    )
    {
        summary.Row["flags"] = new JsonArray([.. summary.Caveats.Select(caveat => JsonValue.Create(caveat.Name))]);
        if (Printer.FormatOf(parse) == OutputFormat.Json)
            summary.Row["residuals"] = new JsonArray([.. residuals]);
        Printer.Print(
            parse,
            "results",
            parameters.Select(each => Answer.Describe(each.Name, each.Estimate)),
            summary: summary.Row
        );
        if (Printer.FormatOf(parse) == OutputFormat.Table)
            TextTable.WriteRows(parse.InvocationConfiguration.Output, residuals.Take(50), null);
        foreach (Caveat caveat in summary.Caveats)
            Printer.Warn(parse, $"{caveat.Name}: {caveat.Message}");
    }

    public static void PrintLooks(ParseResult parse, IEnumerable<(ResultRecord? Result, Answer Answer)> looks)
    {
        var all = looks.ToList();
        Printer.Print(
            parse,
            "results",
            all.Select(look =>
            {
                ResultRecord? result = look.Result;
                var row = new JsonObject
                {
                    ["time"] = result?.Time?.UtcDateTime,
                    ["radar"] = result?.Radar,
                    ["band"] = result?.Band,
                    ["incidence_deg"] = result?.IncidenceDeg,
                };
                foreach ((string key, JsonNode? value) in look.Answer.Row)
                    row[key] = value?.DeepClone();
                return row;
            })
        );
        foreach (Caveat caveat in all.SelectMany(look => look.Answer.Caveats).DistinctBy(caveat => caveat.Message))
            Printer.Warn(parse, $"{caveat.Name}: {caveat.Message}");
    }
}
