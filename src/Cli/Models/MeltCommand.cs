using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Cli.Sources;
using SnowRadar.Edge.Fitting;
using SnowRadar.Edge.Results;
using SnowRadar.Formats.Text;
using EventRecord = SnowRadar.Telemetry.Messages.EventRecord;
using ResultRecord = SnowRadar.Telemetry.Messages.ResultRecord;

namespace SnowRadar.Cli.Models;

internal static class MeltCommand
{
    public static Command Create()
    {
        Command command = ModelFlags.AddTo(
            SourceArgument.AddTo(new("melt", "When the snow was wet, from the drop of σ⁰ below its running dry level.")),
            ["freq-ghz"]
        );
        command.Add(Printer.Format);
        command.SetAction(parse =>
        {
            ResultSource source = SourceArgument.Open(parse);
            IReadOnlyList<ResultRecord> results = source.LoadAnyBand(ModelFlags.Single(parse).Optional("freq-ghz")).Results;
            var melt = Melt.Find(results);
            if (results.Count > melt.Looks.Count)
                Printer.Warn(parse, $"{results.Count - melt.Looks.Count} results have no time, and were left out.");
            Print(parse, melt);
            return ExitCode.After(source);
        });
        return command;
    }

    private static void Print(ParseResult parse, Melt melt)
    {
        bool isJson = Printer.FormatOf(parse) == OutputFormat.Json;
        JsonObject? summary = isJson ? new() { ["events"] = new JsonArray([.. melt.Events.Select(Row)]) } : null;
        Printer.Print(parse, "results", melt.Looks.Select(Row), summary: summary);
        foreach (EventRecord news in isJson ? [] : melt.Events)
            Printer.Progress(parse, $"{TimeText.Format(news.Time!.Value)} {news.Message}");
    }

    private static JsonObject Row(MeltLook look) =>
        new()
        {
            ["time"] = TimeText.Format(look.Result.Time!.Value),
            ["node"] = look.Result.Node,
            ["radar"] = look.Result.Radar,
            ["band"] = look.Result.Band,
            ["incidence_deg"] = look.Result.IncidenceDeg,
            ["drop_db"] = look.DropDb is { } dropDb ? Math.Round(dropDb, 2) + 0.0 : null,
            ["wet"] = look.IsWet,
        };

    private static JsonNode Row(EventRecord news)
    {
        var row = new JsonObject
        {
            ["time"] = TimeText.Format(news.Time!.Value),
            ["kind"] = news.Kind,
            ["message"] = news.Message,
        };
        if (news.From is { } began)
            row["from"] = TimeText.Format(began);
        return row;
    }
}
