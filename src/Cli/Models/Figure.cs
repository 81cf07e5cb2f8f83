using System.Text.Json.Nodes;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using SnowRadar.Cli.Printing;
using SnowRadar.Formats;

namespace SnowRadar.Cli.Models;

/// <summary>
/// Draws a model's table: its outputs against the flag with the most values, with a line for each value of the others.
/// </summary>
internal static class Figure
{
    private const int MostLines = 42;

    // Okabe and Ito's colours, as on the dashboard.
    private static readonly OxyColor[] Colours =
    [
        .. "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #000000".Split(' ').Select(OxyColor.Parse),
    ];

    public static void Write(
        string path,
        string title,
        List<JsonObject> rows,
        List<string> varying,
        List<string> outputs,
        string[] endings
    )
    {
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            throw new InputException("--plot writes SVG, so its file must end in .svg.");
        if (varying is not [var across, .. var others])
            throw new InputException("--plot needs a list or a range, such as --incidence-deg 0:60:5.");
        List<string> keys =
            endings
                .Select(ending => outputs.FindAll(key => key.EndsWith(ending, StringComparison.Ordinal) && key != across))
                .FirstOrDefault(found => found.Count > 0)
            ?? throw new InputException("there is nothing to plot for these flags.");

        var plot = new PlotModel
        {
            Title = title,
            Background = OxyColors.White,
            DefaultFont = "sans-serif",
            Legends = { new Legend { LegendPlacement = LegendPlacement.Outside } },
        };
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = across,
                MajorGridlineStyle = LineStyle.Dot,
            }
        );
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Title = keys is [var only]
                    ? only
                    : keys[0][(keys[0].LastIndexOf('_') + 1)..].Replace("db", "dB", StringComparison.Ordinal),
                MajorGridlineStyle = LineStyle.Dot,
            }
        );
        foreach (
            IGrouping<string, JsonObject> line in rows.GroupBy(row =>
                string.Concat(others.Select(other => FormattableString.Invariant($", {other} {(double?)row[other]}")))
            )
        )
        {
            foreach (string key in keys)
            {
                if (plot.Series.Count == MostLines)
                    throw new InputException($"the figure would have more than {MostLines} lines. Give fewer values.");
                var series = new LineSeries
                {
                    Title = key + line.Key,
                    Color = Colours[plot.Series.Count % Colours.Length],
                    LineStyle = (LineStyle)(plot.Series.Count / Colours.Length),
                };
                series.Points.AddRange(
                    line.Select(row => new DataPoint(
                        (double?)row[across] ?? double.NaN,
                        (double?)row[key] is > -150 and var y ? y : double.NaN
                    ))
                );
                plot.Series.Add(series);
            }
        }
        OutputFile.Write(path, file => SvgExporter.Export(plot, file, 900, 500, isDocument: true));
    }
}
