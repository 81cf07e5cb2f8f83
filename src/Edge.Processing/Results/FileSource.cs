using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Formats.Clpx;
using SnowRadar.Formats.Products;
using SnowRadar.Formats.Tables;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Edge.Results;

/// <summary>Reads results that were saved as JSON, as .mdt, or as any instrument's table.</summary>
internal sealed class FileSource(string file, Action<string> warn, Selection selection) : ResultSource(file)
{
    protected override IEnumerable<NodeRecord> Records(double? freqGhz, CancellationToken cancellation) =>
        Read(Path, freqGhz).Where(selection.Takes);

    private IEnumerable<ResultRecord> Read(string path, double? freqGhz) =>
        System.IO.Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".json" => JsonProduct.Read(path, "results").Select(row => ToResult(row, path)),
            ".mdt" => [MdtResults.Read(MdtReader.Read(path), path, warning => warn($"{path}: {warning}"))],
            _ => FromTable(DataTable.Read(path), freqGhz),
        };

    private static ResultRecord ToResult(JsonObject row, string path)
    {
        try
        {
            return row.Deserialize(MessageJson.Default.ResultRecord)!;
        }
        catch (JsonException mistake)
        {
            throw new InputException($"a result cannot be read. {mistake.Message}", path, inner: mistake);
        }
    }

    private static IEnumerable<ResultRecord> FromTable(DataTable table, double? usualGhz)
    {
        JsonTypeInfo own = MessageJson.Default.ResultRecord;
        IEnumerable<JsonObject> rows = CsvRows.Hold(table, own) ? CsvRows.Read(table, own) : FromOtherInstrument(table, usualGhz);
        return rows.Select(row => ToResult(row, table.File));
    }

    /// <summary>Rows of one look that each name a polarisation become one result.</summary>
    private static List<JsonObject> FromOtherInstrument(DataTable table, double? usualGhz)
    {
        string path = table.File;
        Dictionary<(double, double, DateTimeOffset?), JsonObject> open = [];
        List<JsonObject> results = [];
        foreach (Sigma0Row row in Sigma0Table.Read(table).Where(row => row.Values.Count > 0))
        {
            double angle =
                row.IncidenceDeg
                ?? throw new InputException("this row has no incidence. Put it under incidence_deg.", path, row.Line);
            double freqGhz =
                row.FreqGhz
                ?? usualGhz
                ?? throw new InputException(
                    "this row has no frequency. Put it under freq_ghz, or give --freq-ghz.",
                    path,
                    row.Line
                );
            if (
                !open.TryGetValue((angle, freqGhz, row.Time), out JsonObject? result)
                || row.Values.Any(value => result.ContainsKey($"sigma0_{value.Polarisation}_db"))
            )
            {
                results.Add(
                    open[(angle, freqGhz, row.Time)] = result =
                        MessageJson.ToRow(
                            new ResultRecord
                            {
                                Id = Invariant($"line-{row.Line}"),
                                Time = row.Time,
                                Band = row.Band ?? Invariant($"{freqGhz} GHz"),
                                FreqGhz = freqGhz,
                                StartGhz = freqGhz,
                                StopGhz = freqGhz,
                                IncidenceDeg = angle,
                                Flags = [.. row.Flags.Where(Flag.Explanations.ContainsKey)],
                            }
                        )
                );
            }
            foreach ((string pol, double db, double? lowDb, double? highDb) in row.Values)
                (result[$"sigma0_{pol}_db"], result[$"sigma0_{pol}_low_db"], result[$"sigma0_{pol}_high_db"]) = (
                    db,
                    lowDb,
                    highDb
                );
        }
        return results;
    }
}
