using System.Globalization;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>Reads traces from tables whose headings or preambles say what each column holds.</summary>
internal static class CsvSweepReader
{
    // No passive echo reaches this, whatever its calibration.
    private const double LargestPart = 2;

    /// <param name="headings">In place of the file's own.</param>
    public static void Read(string text, string path, IReadOnlyList<string>? headings, TraceSet traces)
    {
        List<SweepColumn> columns = [];
        List<List<TextRow>> blocks = Blocks(DelimitedText.Split(text, path));
        foreach (List<TextRow> block in blocks)
        {
            DataTable table = TableLayout.Find(block, path, endsWithBreak: block != blocks[^1] || text.EndsWith('\n'));
            if (headings is not null)
                table = new DataTable(path, new TextRow(table.Header?.Line ?? table.Rows[0].Line, headings), table.Rows, []);
            table = WithWholeHeader(table);
            var preamble = new AnalyserPreamble(table);
            foreach (TextRow row in table.Rows)
                table.RequireAligned(row);

            List<SweepColumn> own = SweepColumn.AllOf(table, preamble);
            if (own.TrueForAll(column => column is { Part: TracePart.Unknown, Heading.OtherQuantity: null }))
                own = Unlabelled(table, own, preamble, traces);
            columns.AddRange(WithPreamble(own, preamble));
        }

        traces.NamesPolarisations = columns.Exists(column => column.Heading.NamesPolarisation);
        foreach (IGrouping<string?, SweepColumn> parameter in columns.GroupBy(column => column.Heading.Parameter))
            new TracePairing(parameter.Key, traces).Add([.. parameter]);
    }

    /// <summary>Parts a file in which one trace follows another, each under headings of its own.</summary>
    private static List<List<TextRow>> Blocks(List<TextRow> rows)
    {
        static bool IsPoint(TextRow row) => !row.IsComment && row.NumberCount >= 2 && NumberText.TryParse(row[0], out _);
        static bool IsWords(TextRow row) => !row.IsComment && row.NumberCount == 0 && char.IsLetter(row.Prose[0]);
        List<List<TextRow>> blocks = [];
        int start = 0,
            points = 0,
            afterPoints = 0;
        foreach ((int index, TextRow row) in rows.Index().Where(each => IsPoint(each.Item)))
        {
            if (points >= SweepBuilder.FewestPoints && rows[afterPoints..index].Exists(IsWords))
            {
                blocks.Add(rows[start..afterPoints]);
                (start, points) = (afterPoints, 0);
            }
            (points, afterPoints) = (points + 1, index + 1);
        }
        return [.. blocks, rows[start..]];
    }

    /// <summary>
    /// Siglent writes one heading, "Formatted Data", over both numbers of a point. Too few words that name nothing are a title.
    /// </summary>
    private static DataTable WithWholeHeader(DataTable table)
    {
        if (table.Header is not { } header || table.Rows.Any(row => row.FilledCount <= header.FilledCount))
            return table;
        if (header.FilledCount == 2 && table.WordsOf(1).Contains("data"))
            return new DataTable(table.File, header with { Cells = [header[0], header[1], ""] }, table.Rows, table.Preamble);
        return header.Cells.Select(SweepHeading.Of).All(heading => heading is (null, null, TracePart.Unknown, null))
            ? new DataTable(table.File, null, table.Rows, [.. table.Preamble, header])
            : table;
    }

    /// <summary>Gives columns their parts where no heading does: from the preamble's format, or from the values.</summary>
    private static List<SweepColumn> Unlabelled(
        DataTable table,
        List<SweepColumn> columns,
        AnalyserPreamble preamble,
        TraceSet traces
    )
    {
        SweepHeading format = SweepHeading.Of(preamble.Format ?? "");
        if (format.OtherQuantity is not null)
            return columns;
        if (preamble.HeadingsOfPair is { } pair && columns.Count == 2)
            return [.. columns.Zip(pair, (column, heading) => column.As(SweepHeading.Of(heading).Part))];

        bool isScalar = columns.Count == 1 || (columns.Count == 2 && columns[1].Values().All(value => value == 0));
        if (isScalar)
            return [columns[0].As(format.Part == TracePart.Unknown ? TracePart.Magnitude : format.Part)];
        if (columns.Count is 2 or 4 && AreRealAndImaginary(columns))
            return [.. columns.Select((column, index) => AsHalfOfPair(column, index, columns))];

        bool isOneEach = columns.Count > 0 && columns.DistinctBy(column => column.Heading.Parameter).Count() == columns.Count;
        if (isOneEach || (columns.Count > 0 && preamble.Parameters.Length == columns.Count))
            return columns.ConvertAll(column => column.As(TracePart.Magnitude));
        traces.Refuse(null, $"the file does not say what its columns hold. {SweepColumn.HeaderAdvice}", table.Header?.Line);
        return [];
    }

    /// <summary>Columns within the reach of a passive echo, of which a pair swings about zero, can be nothing else.</summary>
    private static bool AreRealAndImaginary(List<SweepColumn> columns)
    {
        double[][] values = [.. columns.Select(column => column.Values())];
        return values.All(column => column.All(value => Math.Abs(value) < LargestPart))
            && values.Chunk(2).Any(pair => pair.All(column => column.Min() < 0 && column.Max() > 0))
            && columns.Chunk(2).All(pair => pair[0].Heading.Parameter == pair[1].Heading.Parameter);
    }

    /// <summary>Two pairs with no heading at all are S11 and S21, as NanoVNA-App saves them.</summary>
    private static SweepColumn AsHalfOfPair(SweepColumn column, int index, List<SweepColumn> all)
    {
        string? usual = all.Count == 4 && column.Table.Header is null ? (index < 2 ? "S11" : "S21") : null;
        return column with
        {
            Heading = column.Heading with
            {
                Part = index % 2 == 0 ? TracePart.Real : TracePart.Imaginary,
                Trace = (index / 2 + 1).ToString(CultureInfo.InvariantCulture),
                Parameter =
                    column.Heading.Parameter ?? (new AnalyserPreamble(column.Table).Parameters.Length == 2 ? null : usual),
            },
        };
    }

    private static IEnumerable<SweepColumn> WithPreamble(List<SweepColumn> columns, AnalyserPreamble preamble)
    {
        string[] named = preamble.Parameters;
        List<string?> labels =
        [
            .. columns
                .Select(column => column.Heading.Trace)
                .Distinct()
                .OrderBy(label => label?.PadLeft(3), StringComparer.Ordinal),
        ];
        SweepHeading format = SweepHeading.Of(preamble.Format ?? "");
        foreach (SweepColumn column in columns)
        {
            // With several traces, one format need not be that of all. Only a pair of parts can hide another quantity.
            SweepHeading heading = column.Heading;
            bool isOfFormat = labels.Count == 1 || heading.Part is TracePart.Real or TracePart.Imaginary;
            string? other =
                isOfFormat && format.OtherQuantity is { } said
                    ? $"{said}, by its format {Wording.Quoted(preamble.Format!)}"
                    : null;
            bool takesUnit =
                labels.Count == 1 && heading.Part == TracePart.Magnitude && format.Part is TracePart.Decibels or TracePart.Linear;
            SweepHeading? measured =
                heading.Parameter is null && named.Length == labels.Count
                    ? SweepHeading.Of(named[labels.IndexOf(heading.Trace)])
                    : null;
            yield return column with
            {
                Heading = heading with
                {
                    Parameter = heading.Parameter ?? measured?.Parameter,
                    Part = takesUnit ? format.Part : heading.Part,
                    OtherQuantity = heading.OtherQuantity ?? measured?.OtherQuantity ?? other,
                },
            };
        }
    }
}
