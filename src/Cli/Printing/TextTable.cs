using System.Globalization;
using System.Text.Json.Nodes;
using SnowRadar.Formats.Products;
using Spectre.Console;

namespace SnowRadar.Cli.Printing;

/// <summary>Tables for people: rounded numbers in aligned columns.</summary>
internal static class TextTable
{
    private const int SignificantDigits = 4;
    private const int MaxDecimals = 6;

    // Wider than any table, so that a number is never folded over two lines.
    private const int PageWidth = 10_000;

    public static void WriteRows(TextWriter output, IEnumerable<JsonObject> rows, IReadOnlyList<string>? wanted)
    {
        List<OrderedDictionary<string, object>> cells = [.. rows.Select(FlatRow.Cells)];
        List<string> present = FlatRow.Columns(cells);
        string[] columns =
        [
            .. (wanted ?? present).Where(key => cells.Any(row => row.GetValueOrDefault(key) is not (null or ""))),
        ];
        if (columns.Length == 0)
            return;

        var table = new Table().Border(TableBorder.Simple);
        int[] decimals = new int[columns.Length];
        foreach ((int index, string key) in columns.Index())
        {
            double[] numbers = [.. cells.Select(row => row.GetValueOrDefault(key)).OfType<double>()];
            decimals[index] = numbers.Select(number => Decimals(key, number)).DefaultIfEmpty().Max();
            table.AddColumn(
                new TableColumn(new Text(Harmless(key))) { Alignment = numbers.Length > 0 ? Justify.Right : Justify.Left }
            );
        }
        foreach (OrderedDictionary<string, object> row in cells)
            table.AddRow(columns.Select((key, index) => new Text(Shown(key, row.GetValueOrDefault(key), decimals[index]))));
        Render(output, table);
    }

    /// <summary>One line for each key.</summary>
    public static void WriteFacts(TextWriter output, JsonObject facts)
    {
        var table = new Table().Border(TableBorder.None).HideHeaders().AddColumn("", column => column.PadRight(2)).AddColumn("");
        foreach ((string key, object value) in FlatRow.Cells(facts).Where(cell => cell.Value is not ""))
            table.AddRow(
                new Text(Harmless(key)),
                new Text(Shown(key, value, value is double number ? Decimals(key, number) : 0))
            );
        Render(output, table);
    }

    /// <summary>Text from a file or a node must not steer the terminal.</summary>
    public static string Harmless(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    private static void Render(TextWriter output, Table table)
    {
        using var page = new StringWriter(CultureInfo.InvariantCulture);
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Out = new AnsiConsoleOutput(page),
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = PageWidth;
        console.Profile.Capabilities.Unicode = true;
        console.Write(table);
        foreach (string line in page.ToString().Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
            output.WriteLine(line.TrimEnd());
    }

    private static string Shown(string key, object? cell, int decimals) =>
        cell switch
        {
            double number when IsExtreme(key, number) => number.ToString("0.000e0", CultureInfo.InvariantCulture),
            double number => (Math.Round(number, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture),
            _ => Harmless(FlatRow.Text(cell)),
        };

    /// <summary>Hundredths of a decibel; otherwise four significant digits and no trailing zeros.</summary>
    private static int Decimals(string key, double number)
    {
        if (IsDecibels(key))
            return 2;
        if (number == 0 || IsExtreme(key, number))
            return 0;
        int decimals = key is "latitude_deg" or "longitude_deg"
            ? MaxDecimals
            : Math.Clamp(SignificantDigits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number))), 0, MaxDecimals);
        while (decimals > 0 && Math.Round(number, decimals - 1) == Math.Round(number, decimals))
            decimals--;
        return decimals;
    }

    private static bool IsDecibels(string key) => key.EndsWith("_db", StringComparison.Ordinal);

    private static bool IsExtreme(string key, double number) =>
        !IsDecibels(key) && Math.Abs(number) is (> 0 and < 1e-3) or >= 1e12;
}
