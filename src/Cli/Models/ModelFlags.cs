using System.CommandLine;
using System.Text.Json;
using SnowRadar.Cli.Arguments;
using SnowRadar.Formats;
using SnowRadar.Formats.Text;
using SnowRadar.Physics;

namespace SnowRadar.Cli.Models;

/// <summary>
/// The flags of <c>model</c> and <c>fit</c>. Each means the same wherever it is used, and a numeric one takes a list or a range.
/// </summary>
internal static class ModelFlags
{
    private const int MostRows = 100_000;

    private static readonly Dictionary<string, string> Words = new()
    {
        ["permittivity"] = "Of the surface, such as 3.38-0.22j. Either sign of the loss is taken.",
        ["ice-permittivity"] = "Such as 3.15-0.001j, or yurchak. The default follows from temperature and frequency.",
        ["correlation"] = "exponential (the default) or gaussian.",
        ["layers"] = "A CSV file with the columns depth_m, grain_radius_m and density_kg_m3, from the top down.",
        ["transect"] = "A CSV file of σ⁰, with distance, time, frequency and incidence if it has them.",
        ["pit"] = "A CSV file with thickness_m, density_kg_m3, correlation_length_m or ssa_m2_kg, and temperature_c, top down.",
        ["ground-permittivity"] = "Of the ground under the snow, such as 4-0.5j.",
        ["prior-scale"] = "LOW,HIGH: where the factor on the pit's correlation lengths lies, 90% surely. The default is 0.4,2.5.",
        ["prior-swe-mm"] =
            "LOW,HIGH of the water equivalent. With a pit, its layers are stretched. Without, the default is 30,600.",
        ["prior-correlation-length-m"] = "LOW,HIGH for snow with no pit. The default is 0.00008,0.00035.",
        ["prior-density-kg-m3"] = "LOW,HIGH for snow with no pit. The default is 160,380.",
    };

    private static readonly Dictionary<string, string> Numbers = new()
    {
        ["freq-ghz"] = "Frequency.",
        ["incidence-deg"] = "Angle from nadir.",
        ["range-m"] = "Slant range from the antenna to the surface.",
        ["height-m"] = "Of the antenna above the ground.",
        ["beamwidth-deg"] = "One-way full width at -3 dB.",
        ["half-beamwidth-deg"] = "One-sided beamwidth.",
        ["source-range-m"] = "Equivalent source range, for the coherent term.",
        ["footprint-radius-m"] = "Radius of the lit area.",
        ["diameter-m"] = "Of the sphere.",
        ["extinction-per-m"] = "One-way power extinction κ.",
        ["delta-db"] = "Ground σ⁰ minus satellite σ⁰.",
        ["sigma0-db"] = "Measured σ⁰.",
        ["ground-db"] = "σ⁰ by the ground radar.",
        ["satellite-db"] = "σ⁰ by the satellite.",
        ["saturation-db"] = "σ⁰ of the same snow if it were endlessly deep.",
        ["error-db"] = "The measurement's error: a standard deviation for fit, and half the interval for model depth.",
        ["model-error-db"] = "The model's own error, which no number of scans reduces. The default is 3.9 for volume, else 1.",
        ["calibration-error-db"] = "The standard deviation of each band's gain. The default is 0.5.",
        ["ground-rms-height-m"] = "Roughness of the ground under the snow; 0 for flat.",
        ["ground-correlation-length-m"] = "Of the ground's roughness.",
        ["microstructure-scale"] = "A factor on all of the pit's correlation lengths. The default is 1.",
        ["polydispersity"] =
            "Turns a pit's specific surface area into correlation length. The default is 0.6; hoar has 1.2 to 1.9.",
        ["snow-permittivity"] = "Real part.",
        ["rms-height-m"] = "Roughness.",
        ["correlation-length-m"] = "Of the roughness.",
        ["air-resonance-ghz"] = "Of a probe in air.",
        ["medium-resonance-ghz"] = "Of the same probe in the medium.",
        ["grain-radius-m"] = "At the surface.",
        ["density-kg-m3"] = "Of the snow.",
        ["depth-m"] = "Of the snow; inf for endless.",
        ["temperature-c"] = "Of the ice. The default is -15.",
        ["ground-sigma0-db"] = "Of the ground under the snow. Without it a model has none, and a fit takes it as unknown.",
        ["radius-cv"] = "Standard deviation of the grain radius over its mean. The default is 0.",
        ["poisson-index"] = "Variance of the grain count over its mean. The default is 1.",
        ["growth-m2-per-year"] = "Growth of the squared grain radius.",
        ["annual-layer-m"] = "Thickness of one year's snow.",
        ["pulse-ns"] = "Length of the pulse.",
        ["pulse-rms-m"] = "Rms length of a Gaussian pulse, in range.",
        ["path-m"] = "Distance into the snow.",
        ["low-freq-ghz"] = "The lower of two frequencies.",
        ["high-freq-ghz"] = "The higher.",
        ["difference-db"] = "σ⁰ at the lower frequency minus σ⁰ at the higher.",
        ["path-coefficient-m"] = "a in the penetration path a·F^-b. The default is 61.55.",
        ["path-exponent"] = "b in that law. The default is 1.212.",
    };

    public static Command AddTo(Command command, IEnumerable<string> flags)
    {
        foreach (string flag in flags)
        {
            command.Add(
                Words.TryGetValue(flag, out string? meaning)
                    ? new Option<string>($"--{flag}") { Description = meaning }
                    : new Option<double[]>($"--{flag}")
                    {
                        Description = Numbers[flag],
                        HelpName = "NUMBER",
                        Arity = ArgumentArity.ExactlyOne,
                        CustomParser = result =>
                            Parse(result.Tokens[0].Value)
                            ?? Options.Refuse<double[]>(
                                result,
                                $"--{flag}",
                                $"a number, a list such as 5.3,13.4, or a range FROM:TO:STEP of at most {MostRows} values"
                            ),
                    }
            );
        }
        return command;
    }

    /// <summary>Every combination of the flags' values. The flag with the most of them changes fastest.</summary>
    public static List<Inputs> Combinations(ParseResult parse)
    {
        List<(string Flag, double[] Values)> given = Given(parse);
        if (given.Aggregate(1.0, (product, each) => product * each.Values.Length) > MostRows)
            throw new InputException($"the lists and ranges make more than {MostRows} rows.");
        IEnumerable<OrderedDictionary<string, double>> rows =
        [
            new(given.Select(each => KeyValuePair.Create(each.Flag, each.Values[0]))),
        ];
        foreach ((string flag, double[] values) in given.OrderBy(each => each.Values.Length))
            rows = rows.SelectMany(row => values.Select(value => new OrderedDictionary<string, double>(row) { [flag] = value }));
        return [.. rows.Select(row => new Inputs(parse, row))];
    }

    /// <summary>A model's parameter as its flag is spelled, without the dashes in front.</summary>
    public static string NameOf(ImpossibleInputException refusal) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(refusal.ParamName!);

    public static Inputs Single(ParseResult parse) =>
        Varying(parse) is [var flag, ..] ? throw new InputException($"--{flag} takes one number here.") : Combinations(parse)[0];

    /// <summary>The flags with several values, the one with the most first.</summary>
    public static List<string> Varying(ParseResult parse) =>
        [
            .. Given(parse)
                .Where(each => each.Values.Length > 1)
                .OrderBy(each => each.Values.Length)
                .Reverse()
                .Select(each => each.Flag),
        ];

    private static List<(string Flag, double[] Values)> Given(ParseResult parse) =>
        [
            .. parse
                .CommandResult.Command.Options.OfType<Option<double[]>>()
                .Select(option => (option.Name[2..], Values: parse.GetValue(option) ?? []))
                .Where(each => each.Values.Length > 0),
        ];

    private static double[]? Parse(string text)
    {
        static double? Number(string part) =>
            part == "inf" ? double.PositiveInfinity
            : NumberText.TryParse(part, out double value) ? value
            : null;
        List<double> values = [];
        foreach (string item in text.Split(',', StringSplitOptions.TrimEntries))
        {
            switch (Array.ConvertAll(item.Split(':'), Number))
            {
                case [{ } value]:
                    values.Add(value);
                    break;
                case [{ } from, { } to, { } step]
                    when (to - from) / step is >= 0 and < MostRows and var steps && values.Count < MostRows:
                    values.AddRange(
                        Enumerable
                            .Range(0, (int)(steps + 1e-9) + 1)
                            .Select(i =>
                                Math.Round(
                                    from + i * step,
                                    14 - Math.Clamp((int)Math.Log10(Math.Abs(from) + Math.Abs(to) + 1), 0, 14)
                                )
                            )
                    );
                    break;
                default:
                    return null;
            }
        }
        return [.. values];
    }
}
