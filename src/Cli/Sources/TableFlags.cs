using System.CommandLine;
using System.CommandLine.Parsing;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;

namespace SnowRadar.Cli.Sources;

/// <summary>The flags that say how to read another instrument's table.</summary>
internal static class TableFlags
{
    /// <summary>Not for a command whose model has an angle of its own.</summary>
    public static Option<double?> Incidence() =>
        Options.OptionalNumber("--incidence-deg", "For a table that gives no incidence.", 0, 90);

    public static Command AddTo(Command command)
    {
        command.Add(
            new Option<(string, string)[]>("--column")
            {
                Description =
                    "Read a table's column under another heading, as in IA=incidence_deg or 'P_*=sigma0_db_*'. NAME= "
                    + "leaves it out.",
                HelpName = "NAME=HEADING",
                Arity = ArgumentArity.OneOrMore,
                CustomParser = ParseRenamings,
            }
        );
        command.Add(
            new Option<string>("--time-zone")
            {
                Description = "The zone of a table's times, such as UTC-7 or Europe/Helsinki.",
                HelpName = "ZONE",
            }
        );
        command.Add(
            new Option<Dictionary<string, double>>("--band-ghz")
            {
                Description = "The frequencies of a table's bands, as in 102=10.2,Ku=13.5.",
                HelpName = "BAND=GHZ",
                Arity = ArgumentArity.OneOrMore,
                CustomParser = ParseBands,
            }
        );
        command.Add(
            new Option<double[]>("--fill")
            {
                Description = "A number that means 'missing' in a table, beside usual ones such as 99999.",
                HelpName = "NUMBER",
                Arity = ArgumentArity.OneOrMore,
                CustomParser = result =>
                    [
                        .. result.Tokens.Select(token =>
                            NumberText.TryParse(token.Value, out double fill)
                                ? fill
                                : Options.Refuse<double>(result, "--fill", "a number")
                        ),
                    ],
            }
        );
        return command;
    }

    public static TableOptions Of(ParseResult parse) =>
        new()
        {
            Renamings = Given<(string, string)[]>(parse, "--column") ?? [],
            TimeZone = Given<string>(parse, "--time-zone"),
            BandsGhz = Given<Dictionary<string, double>>(parse, "--band-ghz") ?? [],
            FillValues = Given<double[]>(parse, "--fill") ?? [],
            IncidenceDeg = Given<double?>(parse, "--incidence-deg"),
            Tell = note => Printer.Progress(parse, note),
        };

    private static T? Given<T>(ParseResult parse, string name) =>
        parse.CommandResult.Command.Options.OfType<Option<T>>().FirstOrDefault(option => option.Name == name) is { } known
            ? parse.GetValue(known)
            : default;

    private static (string, string)[] ParseRenamings(ArgumentResult result) =>
        [
            .. result.Tokens.Select(token =>
                token.Value.LastIndexOf('=') is > 0 and int sign
                    ? (token.Value[..sign].Trim(), token.Value[(sign + 1)..].Trim())
                    : Options.Refuse<(string, string)>(result, "--column", "NAME=HEADING, as in IA=incidence_deg")
            ),
        ];

    private static Dictionary<string, double>? ParseBands(ArgumentResult result)
    {
        Dictionary<string, double> bands = new(StringComparer.OrdinalIgnoreCase);
        foreach (string pair in result.Tokens.SelectMany(token => token.Value.Split(',')))
        {
            int sign = pair.LastIndexOf('=');
            if (sign <= 0 || !NumberText.TryParse(pair.AsSpan(sign + 1), out double ghz) || ghz is < 0.001 or > 1000)
                return Options.Refuse<Dictionary<string, double>>(
                    result,
                    "--band-ghz",
                    "bands with their GHz, as in 102=10.2,Ku=13.5"
                );
            bands[pair[..sign].Trim()] = ghz;
        }
        return bands;
    }
}
