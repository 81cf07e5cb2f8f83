using System.Text.Json.Nodes;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace SnowRadar.Formats.Products;

/// <summary>A workbook: CLPX's summary, every value, the flags' meanings and each scan's snow. Text is never a formula.</summary>
public static class WorkbookProduct
{
    private const int MostRows = 1_048_575;

    private static readonly string[] TimeKeys =
    [
        .. Fields.OfResults.Where(field => field.ValueType == typeof(DateTimeOffset)).Select(field => field.Key),
    ];

    private static readonly OrderedDictionary<string, string> SummaryColumns = new()
    {
        ["time"] = "Time (UTC)",
        ["node"] = "Node",
        ["band"] = "Band",
        ["freq_ghz"] = "Frequency (GHz)",
        ["incidence_deg"] = "Incidence (deg)",
        ["sigma0_vv_db"] = "sig_vv (dB)",
        ["sigma0_hh_db"] = "sig_hh (dB)",
        ["sigma0_vh_db"] = "sig_vh (dB)",
        ["sigma0_hv_db"] = "sig_hv (dB)",
        ["alpha"] = "alpha_c",
        ["zeta_deg"] = "zeta_c (deg)",
        ["cross_to_co_db"] = "xpol/cop (dB)",
        ["flags"] = "Flags",

        // The intervals come last, so that CLPX's columns keep their places.
        ["sigma0_vv_low_db"] = "sig_vv 90% low (dB)",
        ["sigma0_vv_high_db"] = "sig_vv 90% high (dB)",
        ["sigma0_hh_low_db"] = "sig_hh 90% low (dB)",
        ["sigma0_hh_high_db"] = "sig_hh 90% high (dB)",
        ["sigma0_vh_low_db"] = "sig_vh 90% low (dB)",
        ["sigma0_vh_high_db"] = "sig_vh 90% high (dB)",
        ["sigma0_hv_low_db"] = "sig_hv 90% low (dB)",
        ["sigma0_hv_high_db"] = "sig_hv 90% high (dB)",
    };

    public static async Task WriteAsync(Stream output, IEnumerable<JsonObject> results, IReadOnlyDictionary<string, string> flags)
    {
        List<OrderedDictionary<string, object>> rows = [.. results.Take(MostRows + 1).Select(FlatRow.Cells)];
        if (rows.Count > MostRows)
            throw new InputException(
                $"a worksheet holds at most {MostRows} results. Choose fewer with --from and --to, or export CSV."
            );

        var options = new SpreadCheetahOptions { DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd hh:mm:ss") };
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(output, options);
        StyleId bold = book.AddStyle(new Style { Font = { Bold = true } });
        List<string> columns = FlatRow.Columns(rows);
        await AddSheetAsync(
            "Summary",
            [.. SummaryColumns.Values],
            rows.Select(row => SummaryColumns.Keys.Select(key => CellOf(key, row)))
        );
        await AddSheetAsync("Results", [.. columns], rows.Select(row => columns.Select(key => CellOf(key, row))));
        await AddSheetAsync(
            "Flags",
            ["Flag", "Meaning"],
            flags.Select(flag => new[] { new DataCell(flag.Key), new DataCell(flag.Value) })
        );
        if (SnowSheet.Rows(rows) is [_, ..] scans)
            await AddSheetAsync("Snow", SnowSheet.Headings, scans);
        await book.FinishAsync();

        async Task AddSheetAsync(string name, string[] headings, IEnumerable<IEnumerable<DataCell>> cells)
        {
            await book.StartWorksheetAsync(name, new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = 20 });
            await book.AddHeaderRowAsync(headings, bold);
            foreach (IEnumerable<DataCell> row in cells)
                await book.AddRowAsync(row.ToArray());
        }
    }

    private static DataCell CellOf(string key, OrderedDictionary<string, object> row) =>
        row.GetValueOrDefault(key) switch
        {
            double number => new DataCell(number),
            string text when TimeKeys.Contains(key) && TimeText.TryParse(text, out DateTimeOffset time, out _) => new DataCell(
                time.UtcDateTime
            ),
            null => default,
            var other => new DataCell(FlatRow.Text(other)),
        };
}
