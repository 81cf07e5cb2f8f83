using System.CommandLine;
using SnowRadar.Edge.Results;

namespace SnowRadar.Cli.Arguments;

/// <summary>The flags that choose part of a season.</summary>
internal static class SelectionFlags
{
    public static void AddOptions(Command command)
    {
        command.Add(Options.Time("--from", "Only what was measured at or after this time, in UTC."));
        command.Add(Options.Time("--to", "Only what was measured at or before this time. A date alone is its midnight."));
        foreach (string name in (string[])["node", "radar", "scan"])
            command.Add(new Option<string>($"--{name}") { Description = $"Only this {name}.", HelpName = "NAME" });
    }

    public static Selection Of(ParseResult parse) =>
        new()
        {
            From = parse.GetValue<DateTimeOffset?>("--from"),
            To = parse.GetValue<DateTimeOffset?>("--to"),
            Node = parse.GetValue<string>("--node"),
            Radar = parse.GetValue<string>("--radar"),
            Scan = parse.GetValue<string>("--scan"),
        };
}
