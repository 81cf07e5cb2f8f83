using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Formats.Sweeps;

namespace SnowRadar.Cli.Files;

internal static class ProfileCommand
{
    private enum Taper
    {
        Kaiser,
        Hann,
        Slepian,
        Multitaper,
    }

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A sweep, as Touchstone, CITI or CSV." };
        var parameter = new Option<string>("--parameter")
        {
            Description = "Which S-parameter, such as S21. The default is the first.",
        };
        var columns = new Option<string>("--columns")
        {
            Description = "Headings in place of a table's own, such as freq_mhz,s21_db,s21_deg.",
            HelpName = "NAMES",
        };
        var background = new Option<string>("--background")
        {
            Description = "A sweep of the empty scene, to subtract first.",
            HelpName = "FILE",
        };
        var taper = Options.Choice("--taper", "The taper. Multitaper smooths speckle, but has high sidelobes.", Taper.Kaiser);
        var beta = Options.Number("--beta", "The Kaiser taper's β.", 0, 40, Tapers.EchoBeta);
        var width = Options.Number("--nw", "The half-width NW of Slepian tapers, in range cells.", 1, 20, 3);
        var span = Options.Number("--span-db", "List the echoes this far below the strongest.", 0, 200, 30);
        var levels = new Option<bool>("--levels") { Description = "Print the whole profile instead of its echoes." };
        var command = new Command("profile", "List the echoes in one sweep, by range.")
        {
            file,
            parameter,
            columns,
            background,
            taper,
            beta,
            width,
            span,
            levels,
            Printer.Format,
        };
        command.SetAction(parse =>
        {
            (FrequencyGrid grid, SweepParameter data) = Read(parse, parse.GetRequiredValue(file), parse.GetValue(parameter));
            if (parse.GetValue(background) is { } path)
                Subtract(parse, grid, data, path);
            if (data.Re.Concat(data.Im).All(value => value == 0))
                throw new InputException($"{data.Name} holds only zeros.", parse.GetValue(file));

            Profiler profiler = CreateProfiler(grid, parse.GetValue(taper), parse.GetValue(beta), parse.GetValue(width));
            RangeProfile profile = profiler.Compute(new Trace(data.Re, data.Im));
            var summary = new JsonObject
            {
                ["parameter"] = data.Name,
                ["points"] = grid.Points,
                ["range_cell_m"] = grid.RangeCellM,
                ["unambiguous_range_m"] = grid.UnambiguousRangeM,
            };
            if (parse.GetValue(levels))
            {
                Printer.Print(
                    parse,
                    "levels",
                    Enumerable.Range(0, profile.Bins).Select(bin => Row(profile.RangeM(bin), 10 * Math.Log10(profile[bin]))),
                    summary: summary
                );
                return;
            }
            var echoes = new Echo[profile.Bins];
            int count = profiler.FindEchoes(parse.GetValue(span), echoes);
            Printer.Print(parse, "echoes", echoes.Take(count).Select(echo => Row(echo.RangeM, echo.LevelDb)), summary: summary);
        });
        return command;
    }

    private static JsonObject Row(double rangeM, double levelDb) =>
        new() { ["range_m"] = Math.Round(rangeM, 5) + 0.0, ["level_db"] = Math.Round(levelDb, 3) + 0.0 };

    private static (FrequencyGrid Grid, SweepParameter Data) Read(ParseResult parse, string path, string? name)
    {
        name = name is null ? null : SweepFile.UsualParameters.GetValueOrDefault(name.ToLowerInvariant(), name);
        string[]? headings = parse.GetValue<string>("--columns")?.Split(',', StringSplitOptions.TrimEntries);
        SweepData sweep = SweepFile.Read(path, new SweepChoice(name, headings));
        foreach (string note in sweep.Notes)
            Printer.Progress(parse, $"{path}: {note}");
        SweepParameter? data = name is null ? sweep.Parameters[0] : sweep.Find(name);
        return (
            new FrequencyGrid(sweep.StartHz, sweep.StepHz, sweep.Points),
            data ?? throw new InputException($"there is no {name}: the file holds {sweep.Names}.", path)
        );
    }

    private static void Subtract(ParseResult parse, FrequencyGrid grid, SweepParameter data, string path)
    {
        (FrequencyGrid otherGrid, SweepParameter other) = Read(parse, path, data.Name);
        if (!otherGrid.Matches(grid))
            throw new InputException($"the background has {otherGrid.Describe()}, but the sweep has {grid.Describe()}.", path);
        for (int i = 0; i < grid.Points; i++)
            (data.Re[i], data.Im[i]) = (data.Re[i] - other.Re[i], data.Im[i] - other.Im[i]);
    }

    private static Profiler CreateProfiler(FrequencyGrid grid, Taper taper, double beta, double halfWidthCells) =>
        taper switch
        {
            Taper.Kaiser => new Profiler(grid, Tapers.Kaiser(grid.Points, beta)),
            Taper.Hann => new Profiler(grid, Tapers.Hann(grid.Points)),
            _ when 2 * halfWidthCells >= grid.Points => throw new InputException(
                $"--nw must be below half of the sweep's {grid.Points} points."
            ),
            Taper.Slepian => new Profiler(grid, new SlepianTaper(grid.Points, halfWidthCells, 0).Weights),
            _ => Profiler.Multitaper(grid, halfWidthCells),
        };
}
