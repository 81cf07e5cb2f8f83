using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Sources;
using SnowRadar.Physics;

namespace SnowRadar.Cli.Models;

internal static class ModelCommand
{
    private const string Ice = "ice-permittivity temperature-c",
        Deviation = "radius-cv poisson-index";

    public static Command Create() =>
        new("model", "Evaluate a scattering model. Any number may be a list (5.3,13.4) or a range (0:60:5).")
        {
            Model(
                "near-range",
                "Ground against satellite σ⁰ over deep snow. Give the extinction or the difference.",
                "range-m extinction-per-m delta-db sigma0-db incidence-deg beamwidth-deg snow-permittivity",
                VolumeModels.NearRange,
                "delta_db",
                "extinction_per_m"
            ),
            Model(
                "sphere",
                "A metal sphere's cross-section, by the Mie series.",
                "diameter-m freq-ghz",
                SurfaceModels.Sphere,
                "_dbsm"
            ),
            Model(
                "surface",
                "A rough surface: the IEM, and the coherent term if the beam is given.",
                "freq-ghz incidence-deg rms-height-m correlation-length-m permittivity "
                    + "correlation half-beamwidth-deg source-range-m",
                SurfaceModels.Surface,
                "_db"
            ),
            Model(
                "interface",
                "Probe permittivity, reflection at the snow's top and foot, and the equivalent source range.",
                "air-resonance-ghz medium-resonance-ghz snow-permittivity density-kg-m3 "
                    + "permittivity incidence-deg footprint-radius-m half-beamwidth-deg",
                SurfaceModels.Interface,
                "_amplitude",
                "source_range_m",
                "probe_permittivity"
            ),
            Model(
                "volume",
                "A pack of Rayleigh grains over ground.",
                "freq-ghz incidence-deg grain-radius-m density-kg-m3 depth-m layers "
                    + $"growth-m2-per-year annual-layer-m ground-sigma0-db {Ice} {Deviation}",
                VolumeModels.Volume,
                "sigma0_db"
            ),
            Model(
                "snowpack",
                "Layers of dry snow over rough ground, from a pit: vv and hh, with the snow's and the ground's parts.",
                $"freq-ghz incidence-deg microstructure-scale {SnowpackModels.PitFlags} {SnowpackModels.GroundFlags}",
                SnowpackModels.Snowpack,
                "_db"
            ),
            Model(
                "burial",
                "Whether a radar's pulse is buried in a pack, and in which mode.",
                "height-m beamwidth-deg incidence-deg pulse-ns depth-m extinction-per-m snow-permittivity",
                VolumeModels.Burial,
                "_m"
            ),
            Model(
                "pulse",
                "The echo of a short pulse against depth.",
                "path-m pulse-rms-m extinction-per-m",
                VolumeModels.Pulse,
                "_db"
            ),
            TableFlags.AddTo(
                Table(
                    "depth",
                    "Normalised snow depth from σ⁰, or slant depth from two frequencies.",
                    "sigma0-db transect saturation-db incidence-deg error-db extinction-per-m difference-db "
                        + "low-freq-ghz high-freq-ghz path-coefficient-m path-exponent "
                        + $"grain-radius-m density-kg-m3 {Ice}",
                    DepthModels.Depth,
                    "_m",
                    "normalised_depth"
                )
            ),
        };

    private static Command Model(
        string name,
        string description,
        string flags,
        Func<Inputs, Answer> evaluate,
        params string[] plotted
    ) => Table(name, description, flags, inputs => [evaluate(inputs)], plotted);

    /// <param name="plotted">Endings of the keys to draw. The first that any output has is taken.</param>
    private static Command Table(
        string name,
        string description,
        string flags,
        Func<Inputs, IEnumerable<Answer>> evaluate,
        params string[] plotted
    )
    {
        var plot = new Option<string>("--plot") { Description = "Also draw the table, as an SVG figure.", HelpName = "FILE" };
        Command command = ModelFlags.AddTo(new Command(name, description) { plot, Printer.Format }, flags.Split(' '));
        command.SetAction(parse =>
        {
            List<string> varying = ModelFlags.Varying(parse).ConvertAll(KeyOf);
            List<Inputs> combinations = ModelFlags.Combinations(parse);
            List<(Inputs Inputs, Answer Answer)> answers =
            [
                .. combinations.SelectMany(inputs => evaluate(inputs).Select(answer => (inputs, answer))),
            ];
            List<JsonObject> rows = answers.ConvertAll(each => ToRow(each.Inputs, each.Answer));
            List<string> outputs =
            [
                .. rows.SelectMany(row => row.Select(pair => pair.Key))
                    .Distinct()
                    .Except(combinations[0].Values.Keys.Select(KeyOf)),
            ];
            if (parse.GetValue(plot) is { } path)
                Figure.Write(
                    path,
                    $"snowradar model {name}",
                    rows,
                    outputs.Contains(DepthModels.Position) ? [DepthModels.Position, .. varying] : varying,
                    outputs,
                    plotted
                );
            if (rows.Count == 1 && Printer.FormatOf(parse) == OutputFormat.Table)
                Printer.PrintOne(parse, rows[0]);
            else
                Printer.Print(parse, "results", rows, [.. varying, .. outputs]);
            foreach (Caveat caveat in answers.SelectMany(each => each.Answer.Caveats).DistinctBy(caveat => caveat.Name))
                Printer.Warn(parse, $"{caveat.Name}: {caveat.Message}");
        });
        return command;
    }

    private static string KeyOf(string flag) => flag.Replace('-', '_');

    private static JsonObject ToRow(Inputs inputs, Answer answer)
    {
        var row = new JsonObject(inputs.Values.Select(each => KeyValuePair.Create(KeyOf(each.Key), (JsonNode?)each.Value)));
        foreach ((string key, JsonNode? value) in answer.Row.Where(pair => pair.Value is not null))
            row[key] = value!.DeepClone();
        row["flags"] = answer.Flags;
        return row;
    }
}
