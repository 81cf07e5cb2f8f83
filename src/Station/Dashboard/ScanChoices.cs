using System.Text.Json.Nodes;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Dashboard;

/// <summary>The scans that a report's reader can choose among, as rows without their keys so that a season stays small.</summary>
internal static class ScanChoices
{
    private const int MostResults = 60_000;

    private static readonly Field[] Numbers =
    [
        .. Fields.OfResults.Where(field =>
            (field.IntervalOf ?? field.Key) is "freq_ghz" or "incidence_deg" or "alpha" or "zeta_deg"
            || (field.IntervalOf ?? field.Key) == $"sigma0_{field.Polarisation}_db"
        ),
    ];

    public static JsonObject Of(IReadOnlyList<IReadOnlyList<ResultRecord>> scans)
    {
        int stride = (scans.Sum(scan => scan.Count) - 1) / MostResults + 1;
        IReadOnlyList<ResultRecord>[] kept = [.. scans.Where((_, index) => (scans.Count - 1 - index) % stride == 0)];
        Field[] used = Array.FindAll(Numbers, field => kept.Any(scan => scan.Any(result => field.NumberIn(result) is not null)));
        JsonArray Row(ResultRecord result) =>
            new([
                JsonValue.Create(result.Radar),
                JsonValue.Create(result.Band),
                new JsonArray([.. result.Flags.Select(flag => JsonValue.Create(flag))]),
                .. used.Select(field =>
                    JsonValue.Create(field.Key == "freq_ghz" && !result.HasFrequency() ? null : Shortened(field, result))
                ),
            ]);
        return new JsonObject
        {
            ["stride"] = stride,
            ["keys"] = new JsonArray([
                .. ((string[])["radar", "band", "flags", .. used.Select(field => field.Key)]).Select(key =>
                    JsonValue.Create(key)
                ),
            ]),
            ["list"] = new JsonArray([
                .. kept.Select(
                    (scan, index) =>
                        new JsonObject { ["name"] = NameOf(scan, index), ["rows"] = new JsonArray([.. scan.Select(Row)]) }
                ),
            ]),
        };
    }

    private static double? Shortened(Field field, ResultRecord result) =>
        field.NumberIn(result) is { } number ? Math.Round(number, 4) : null;

    private static string NameOf(IReadOnlyList<ResultRecord> scan, int index) =>
        scan.Min(result => result.Time) is { } start ? TimeText.Format(start) : scan[0].Scan ?? $"Scan {index + 1}";
}
