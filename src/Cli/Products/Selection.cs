using System.CommandLine;
using SnowRadar.Station.Storage;

namespace SnowRadar.Cli.Products;

/// <summary>The flags that choose part of a season.</summary>
internal static class Selection
{
    public static void AddOptions(Command command)
    {
        command.Add(Options.Time("--from", "Only what was measured at or after this time, in UTC."));
        command.Add(Options.Time("--to", "Only what was measured at or before this time. A date alone is its midnight."));
        foreach (string name in (string[])["node", "radar", "scan"])
            command.Add(new Option<string>($"--{name}") { Description = $"Only this {name}.", HelpName = "NAME" });
    }

    public static RecordFilter Of(ParseResult parse) =>
        new()
        {
            From = parse.GetValue<DateTimeOffset?>("--from"),
            To = parse.GetValue<DateTimeOffset?>("--to"),
            Node = parse.GetValue<string>("--node"),
            Radar = parse.GetValue<string>("--radar"),
            Scan = parse.GetValue<string>("--scan"),
        };

    public static bool Takes(this RecordFilter filter, DateTimeOffset? time, string? node, string? radar, string? scan) =>
        (filter.From is null || time >= filter.From)
        && (filter.To is null || time <= filter.To)
        && (filter.Node ?? node) == node
        && (filter.Radar ?? radar) == radar
        && (filter.Scan ?? scan) == scan;
}
