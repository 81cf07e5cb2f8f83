using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Cli.Sources;
using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Results;
using SnowRadar.Formats;
using SnowRadar.Formats.Clpx;
using SnowRadar.Formats.Products;
using SnowRadar.Telemetry.Messages;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Products;

internal static class ExportCommand
{
    private enum Product
    {
        Auto,
        Touchstone,
        Mdt,
        Csv,
        Json,
        Xlsx,
        Netcdf,
    }

    public static Command Create()
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The file to write; for touchstone and mdt, a new folder.",
            HelpName = "PATH",
            Required = true,
        };
        var kind = Options.Choice(
            "--as",
            "What to write. Auto goes by the ending .csv, .json, .xlsx or .nc, and with none is touchstone.",
            Product.Auto
        );
        var frequency = Options.OptionalNumber("--freq-ghz", "For a table that gives no frequency.", 0.001, 1000);
        Command command = SourceArgument.AddTo(
            new Command("export", "Write raw sweeps with a campaign file, or results as .mdt, CSV, JSON, a workbook or NetCDF.")
            {
                output,
                kind,
                frequency,
            }
        );
        command.SetAction(parse =>
        {
            (ResultSource source, string path) = (SourceArgument.Open(parse), parse.GetRequiredValue(output));
            OutputFile.RefuseIfSource(path, source.Path);
            Product product = parse.GetValue(kind) is not Product.Auto and var chosen ? chosen : ProductByEnding(path);
            void Warn(string warning) => Printer.Warn(parse, warning);
            double? freqGhz = parse.GetValue(frequency);
            string written = product switch
            {
                Product.Touchstone => OutputFile.WriteFolder(path, folder => WriteSweeps(source, folder)),
                Product.Mdt => OutputFile.WriteFolder(path, folder => WriteMdt(source, freqGhz, folder, Warn)),
                _ => WriteTable(source.LoadAnyBand(freqGhz), product, path, Warn),
            };
            Printer.Progress(parse, $"Wrote {written} to {path}.");
            return ExitCode.After(source);
        });
        return command;
    }

    private static Product ProductByEnding(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => Product.Csv,
            ".json" => Product.Json,
            ".xlsx" => Product.Xlsx,
            ".nc" => Product.Netcdf,
            "" => Product.Touchstone,
            _ => throw new InputException(
                "the ending does not say what to write. Use .csv, .json, .xlsx or .nc, or add --as.",
                path
            ),
        };

    private static string WriteSweeps(ResultSource source, string folder)
    {
        var writer = new CampaignWriter(name =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, name))!);
            return File.Create(Path.Combine(folder, name));
        });
        int looks = writer.Write(source.RawLooks());
        return $"{looks} looks and {string.Join(", ", writer.Campaigns)}";
    }

    private static string WriteMdt(ResultSource source, double? freqGhz, string folder, Action<string> warn)
    {
        IEnumerable<MdtFile?> files = source.HasSweeps
            ? source
                .Process(
                    (look, radar) =>
                        look
                            .Results.Select(
                                (result, band) => MdtResults.ToFile(result, result.Mueller is null ? null : radar.Detail(band))
                            )
                            .ToList()
                )
                .SelectMany(each => each)
            : MuellerResults(source, freqGhz).Select(result => MdtResults.ToFile(result, null));
        Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase);
        int skipped = 0;
        foreach (MdtFile? file in files)
        {
            skipped += file is null ? 1 : 0;
            if (file is null)
                continue;
            int use = uses[file.Stem] = uses.GetValueOrDefault(file.Stem) + 1;
            string name = use == 1 ? $"{file.Stem}.mdt" : $"{file.Stem}-{use}.mdt";
            OutputFile.WriteText(Path.Combine(folder, name), text => MdtWriter.Write(text, file, name));
        }
        if (uses.Count == 0)
            throw new InputException("no result has a Mueller matrix, which needs all four polarisations.", source.Path);
        if (skipped > 0)
            warn($"{skipped} results have no Mueller matrix, and were left out.");
        return $"{uses.Values.Sum()} files";
    }

    /// <summary>A frequency is asked for only if there is a matrix to write it with.</summary>
    private static IReadOnlyList<ResultRecord> MuellerResults(ResultSource source, double? freqGhz)
    {
        ResultSet all = source.LoadAnyBand(freqGhz);
        ResultSet written = all with { Results = [.. all.Results.Where(result => result.Mueller is not null)] };
        return written.LackOfFrequency() is { } lack ? throw new InputException(lack, source.Path) : all.Results;
    }

    private static string WriteTable(ResultSet all, Product product, string path, Action<string> warn)
    {
        IReadOnlyList<ResultRecord> results = all.Results;
        if (all.LackOfFrequency() is { } lack)
            warn($"{lack} It is exported without.");
        IEnumerable<JsonObject> rows = results.Select(MessageJson.ToRow);
        string program = $"snowradar {typeof(ExportCommand).Assembly.GetName().Version!.ToString(3)}";
        switch (product)
        {
            case Product.Csv:
                OutputFile.WriteText(path, text => CsvProduct.Write(text, rows));
                break;
            case Product.Json when !results.All(result => result.HasFrequency()):
                OutputFile.WriteText(path, text => JsonProduct.Write(text, "results", rows));
                break;
            case Product.Json:
                OutputFile.WriteText(path, text => JsonProduct.Write(text, "results", results, MessageJson.Default.ResultRecord));
                break;
            case Product.Xlsx:
                OutputFile.Write(
                    path,
                    file => WorkbookProduct.WriteAsync(file, rows, Flag.Explanations).GetAwaiter().GetResult()
                );
                break;
            default:
                OutputFile.Write(path, file => NetCdfProduct.Write(file, rows, Flag.Explanations.Keys, program));
                break;
        }

        return $"{results.Count} results";
    }
}
