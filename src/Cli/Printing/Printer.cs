using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Formats.Products;

namespace SnowRadar.Cli.Printing;

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>Data goes to standard output in the chosen format; progress and warnings go to standard error.</summary>
internal static class Printer
{
    private const string FormatName = "--format";

    /// <summary>A new <c>--format</c> option, for every command that prints results.</summary>
    public static Option<OutputFormat> Format =>
        new(FormatName)
        {
            Description = "How to print the results. The default is a table.",
            HelpName = "table|json|csv",
            CustomParser = result =>
            {
                string name = result.Tokens[0].Value;
                if (name.All(char.IsLetter) && Enum.TryParse(name, ignoreCase: true, out OutputFormat format))
                    return format;
                result.AddError($"{FormatName} must be table, json or csv, not '{name}'.");
                return default;
            },
        };

    public static OutputFormat FormatOf(ParseResult parse) => parse.GetValue<OutputFormat>(FormatName);

    /// <param name="list">The JSON key that holds the rows.</param>
    /// <param name="columns">The keys that the table shows, where any row has them; null for all. JSON and CSV have all.</param>
    /// <param name="summary">Facts about the whole: top-level keys in JSON, and lines above the table. Not in CSV.</param>
    public static void Print(
        ParseResult parse,
        string list,
        IEnumerable<JsonObject> rows,
        IReadOnlyList<string>? columns = null,
        JsonObject? summary = null
    )
    {
        TextWriter output = parse.InvocationConfiguration.Output;
        switch (FormatOf(parse))
        {
            case OutputFormat.Json:
                JsonProduct.Write(output, list, rows, summary);
                break;
            case OutputFormat.Csv:
                using (var spool = new RowSpool())
                {
                    foreach (JsonObject row in rows)
                        spool.Add(row);
                    CsvProduct.Write(output, spool);
                }
                break;
            default:
                WriteTables(parse, list, rows, columns, summary);
                break;
        }

        output.Flush();
    }

    /// <summary>Prints a single answer: a bare JSON object, one CSV row, or a line for each key.</summary>
    public static void PrintOne(ParseResult parse, JsonObject answer)
    {
        TextWriter output = parse.InvocationConfiguration.Output;
        switch (FormatOf(parse))
        {
            case OutputFormat.Json:
                output.Write(JsonProduct.ToText(answer) + "\n");
                break;
            case OutputFormat.Csv:
                CsvProduct.Write(output, [answer]);
                break;
            default:
                TextTable.WriteFacts(output, answer);
                break;
        }

        output.Flush();
    }

    public static void Warn(ParseResult parse, string text) => Progress(parse, $"warning: {text}");

    public static void Progress(ParseResult parse, string text) =>
        parse.InvocationConfiguration.Error.WriteLine(TextTable.Harmless(text));

    private static void WriteTables(
        ParseResult parse,
        string list,
        IEnumerable<JsonObject> rows,
        IReadOnlyList<string>? columns,
        JsonObject? summary
    )
    {
        // A table must be whole before its columns can be aligned, so a season is printed as many.
        const int RowsInTable = 500;
        TextWriter output = parse.InvocationConfiguration.Output;
        using IEnumerator<JsonObject[]> table = rows.Chunk(RowsInTable).GetEnumerator();
        bool more = table.MoveNext();
        if (summary is not null)
            TextTable.WriteFacts(output, summary);
        if (!more)
            Progress(parse, $"No {list}.");
        for (; more; more = table.MoveNext())
            TextTable.WriteRows(output, table.Current, columns);
    }
}
