using System.Text.Json;
using System.Text.Json.Nodes;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Formats.Clpx;
using SnowRadar.Formats.Products;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Results;

/// <summary>Reads results that were saved as JSON, as .mdt, or as any instrument's table.</summary>
internal sealed class FileSource(string file, Action<string> warn, Selection selection, TableOptions options) : ResultSource(file)
{
    protected override IEnumerable<NodeRecord> Records(double? freqGhz, CancellationToken cancellation) =>
        WithFrequencies([.. Read()], freqGhz).Where(selection.Takes);

    private IEnumerable<ResultRecord> Read() =>
        System.IO.Path.GetExtension(Path).ToLowerInvariant() switch
        {
            ".json" => JsonProduct.Read(Path, "results").Select(ToResult),
            ".mdt" => [MdtResults.Read(MdtReader.Read(Path), Path, warning => warn($"{Path}: {warning}"))],
            _ => FromTable(DataTable.Read(Path)),
        };

    private IEnumerable<ResultRecord> FromTable(DataTable table) =>
        options is { Renamings: [], TimeZone: null, FillValues: [] } && IsOwnExport(table)
            ? CsvRows.Read(table, MessageJson.Default.ResultRecord).Select(ToResult)
            : TableResults.Read(table, options, warn);

    /// <summary>An export of bands with no known frequency has no columns for it.</summary>
    private static bool IsOwnExport(DataTable table) =>
        CsvRows.Hold(table, MessageJson.Default.ResultRecord)
        || (
            table.Header?.Cells is ["id", ..] names
            && !names.Contains("freq_ghz")
            && !((string[])["band", "incidence_deg", "flags"]).Except(names).Any()
            && table.Rows.All(row => row[0].StartsWith("line-", StringComparison.Ordinal))
        );

    private ResultRecord ToResult(JsonObject row)
    {
        if (!MessageJson.FrequencyKeys.Any(row.ContainsKey))
        {
            foreach (string key in MessageJson.FrequencyKeys)
                row[key] = 0;
        }
        try
        {
            return row.Deserialize(MessageJson.Default.ResultRecord)!;
        }
        catch (JsonException mistake)
        {
            throw new InputException($"a result cannot be read. {mistake.Message}", Path, inner: mistake);
        }
    }

    /// <param name="usualGhz">For the one band that has no frequency.</param>
    private IEnumerable<ResultRecord> WithFrequencies(List<ResultRecord> results, double? usualGhz)
    {
        string[] bands = [.. results.Select(result => result.Band).Distinct()];
        if (options.BandsGhz.Keys.FirstOrDefault(name => !bands.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw new InputException($"there is no band {Wording.Quoted(unknown)}, only {ResultSet.Listed(bands)}.", Path);
        string[] lacking =
        [
            .. results
                .Where(result => !result.HasFrequency())
                .Select(result => result.Band)
                .Distinct()
                .Where(band => !options.BandsGhz.ContainsKey(band)),
        ];
        if (usualGhz is not null && lacking.Length > 1)
            throw new InputException(
                $"one frequency cannot serve the bands {ResultSet.Listed(lacking)}. {ResultSet.AdviceFor(lacking)}",
                Path
            );

        return results.Select(result =>
            !result.HasFrequency() && (options.BandsGhz.TryGetValue(result.Band, out double own) ? own : usualGhz) is { } ghz
                ? result with
                {
                    Band = result.Band == TableResults.Unnamed ? TableResults.NameOf(ghz) : result.Band,
                    FreqGhz = ghz,
                    StartGhz = ghz,
                    StopGhz = ghz,
                }
                : result
        );
    }
}
