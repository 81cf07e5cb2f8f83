using SnowRadar.Telemetry.Messages;
using SpreadCheetah;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace SnowRadar.Formats.Products;

/// <summary>The workbook's sheet of snow: one row a scan.</summary>
internal static class SnowSheet
{
    public static string[] Headings { get; } =
    ["Time (UTC)", "Node", "Dry or wet", "Dry or wet: doubts", .. SnowHeadline.Amounts.SelectMany(HeadingsOf)];

    public static List<DataCell[]> Rows(IEnumerable<Row> results) =>
        SnowScans
            .Of(results)
            .ConvertAll(scan =>
            {
                SnowReading? wet = scan.Headline.GetValueOrDefault(SnowHeadline.Wet);
                return (DataCell[])
                    [
                        new(NetCdfGrid.TimeOf(scan.First, "time")?.UtcDateTime),
                        new(scan.First.GetValueOrDefault("node") as string),
                        new(
                            wet is null ? null
                            : wet.Value == 1 ? "wet"
                            : "dry"
                        ),
                        Doubts(wet),
                        .. SnowHeadline.Amounts.SelectMany(field => CellsOf(field, scan.Headline.GetValueOrDefault(field.Key))),
                    ];
            });

    private static string[] HeadingsOf(Field field)
    {
        string name = char.ToUpperInvariant(field.Name[0]) + field.Name[1..];
        return
        [
            $"{name} ({field.Unit})",
            $"{name}: 90% low",
            $"{name}: 90% high",
            .. field.Key == SnowHeadline.Gain ? [$"{name} since (UTC)"] : (string[])[],
            $"{name}: look",
            $"{name}: doubts",
        ];
    }

    private static DataCell[] CellsOf(Field field, SnowReading? reading) =>
        [
            new(reading?.Value),
            new(reading?.Low),
            new(reading?.High),
            .. field.Key == SnowHeadline.Gain ? [new(reading?.Since?.UtcDateTime)] : (DataCell[])[],
            new(reading is null ? null : SnowScans.LookOf(reading)),
            Doubts(reading),
        ];

    private static DataCell Doubts(SnowReading? reading) =>
        new(reading is { Flags: [_, ..] flags } ? string.Join(' ', flags) : null);
}
