using System.Text.RegularExpressions;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

/// <summary>The text of docs/dictionary.md.</summary>
internal static class DictionaryPage
{
    private static readonly string[] Shared =
    [
        .. Fields.OfEvents.Select(field => field.Key).Intersect(Fields.OfHealth.Select(field => field.Key)),
    ];

    public static string Write() =>
        $"""
            <!-- Written from src/Telemetry.Messages by DictionaryTests. -->
            # Keys, flags and events

            A key with `vv` also comes with `hh`, `vh` and `hv`. Keys with `low` and `high` in brackets are the ends of a 90% interval.
            A chart over a long span joins values as the column *Trend* says, and spans all their intervals.

            ## Every record

            {Table(Fields.OfEvents.Where(field => Shared.Contains(field.Key)))}

            ## Results

            {Table(Own(Fields.OfResults))}

            ## Flags

            {Table("Flag", Flag.Explanations)}

            ## Profiles

            {Table(Own(Fields.OfProfiles))}

            ## Health

            {Table(Own(Fields.OfHealth))}

            ## Events

            {Table(Own(Fields.OfEvents))}

            {Table("Kind", EventKinds.Explanations)}

            """;

    private static IEnumerable<Field> Own(IEnumerable<Field> fields) =>
        fields.Where(field => field is { IntervalOf: null, Polarisation: null or "vv" } && !Shared.Contains(field.Key));

    private static string Table(IEnumerable<Field> fields) =>
        Table(
            ["Key", "Unit", "Meaning", "Trend", "CF name"],
            fields.Select(field =>
                new[]
                {
                    field.LowKey is null ? $"`{field.Key}`" : $"`{field.Key}` (`{field.LowKey}`, `{field.HighKey}`)",
                    field.Unit,
                    Regex.Replace(field.Description, @"\w+_\w+", "`$0`"),
                    field.Averaging == Averaging.None
                        ? ""
                        : Regex.Replace($"{field.Averaging}", @"\B[A-Z]", " $0").ToLowerInvariant(),
                    field.CfName is null ? "" : $"`{field.CfName}`",
                }
            )
        );

    private static string Table(string heading, IReadOnlyDictionary<string, string> meanings) =>
        Table([heading, "Meaning"], meanings.Select(each => new[] { $"`{each.Key}`", each.Value }));

    private static string Table(string[] headings, IEnumerable<string[]> rows)
    {
        string[][] lines = [headings, .. rows];
        int[] used = [.. Enumerable.Range(0, headings.Length).Where(column => lines[1..].Any(row => row[column].Length > 0))];
        List<string> text = [.. lines.Select(row => $"| {string.Join(" | ", used.Select(column => row[column]))} |")];
        text.Insert(1, string.Concat(used.Select(_ => "|---")) + "|");
        return string.Join('\n', text);
    }
}
