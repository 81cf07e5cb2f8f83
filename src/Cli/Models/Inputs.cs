using System.CommandLine;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Sources;
using SnowRadar.Edge.Fitting;
using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;
using SnowRadar.Physics;
using SnowRadar.Physics.Dielectrics;
using SnowRadar.Physics.Surfaces;
using SnowRadar.Physics.Volumes;

namespace SnowRadar.Cli.Models;

/// <summary>
/// One value for each numeric flag that was given, and the parts of models that several commands build from them.
/// </summary>
internal sealed partial class Inputs(ParseResult parse, IReadOnlyDictionary<string, double> values)
{
    // Every row of a model's table has inputs of its own, and all share one reading of the file.
    private static readonly ConditionalWeakTable<ParseResult, PitTable> PitTables = [];
    private static readonly ConditionalWeakTable<ParseResult, IReadOnlyList<Sigma0Row>> Sigma0Tables = [];

    public IReadOnlyDictionary<string, double> Values => values;

    public double this[string flag] => Optional(flag) ?? throw new InputException($"--{flag} is needed.");

    public Correlation Correlation =>
        Text("correlation")?.ToLowerInvariant() switch
        {
            null or "exponential" => Correlation.Exponential,
            "gaussian" => Correlation.Gaussian,
            _ => throw new InputException("--correlation must be exponential or gaussian."),
        };

    public CoherentFungEom1983? Coherent =>
        Optional("half-beamwidth-deg") is null && Optional("source-range-m") is null
            ? null
            : new CoherentFungEom1983(this["half-beamwidth-deg"], this["source-range-m"]);

    public double DeviationFactor => DeviationYurchak2009.Factor(Optional("radius-cv") ?? 0, Optional("poisson-index") ?? 1);

    public double GroundSigma0 => Optional("ground-sigma0-db") is { } db ? Decibels.ToPower(db) : 0;

    public Pit? Pit =>
        Text("pit") is { } path
            ? Pit.From(PitTables.GetValue(parse, _ => ReadPit(path)), path, Optional("polydispersity"), Optional("temperature-c"))
            : null;

    public double TemperatureC => Optional("temperature-c") ?? -15;

    public double? Optional(string flag) => values.TryGetValue(flag, out double value) ? value : null;

    public string? Text(string flag) => parse.GetValue<string>($"--{flag}");

    public IReadOnlyList<Sigma0Row> Sigma0Rows(string path) =>
        Sigma0Tables.GetValue(parse, _ => Sigma0Table.Read(DataTable.Read(path), TableFlags.Of(parse)));

    public GrainsRayleigh1871 Grains(double freqGhz) => new(freqGhz, Ice(freqGhz));

    public Complex Ice(double freqGhz) =>
        Text("ice-permittivity") switch
        {
            null => IceMatzler2006.Permittivity(freqGhz, TemperatureC),
            "yurchak" => IceMatzlerWegmuller1987.Permittivity(freqGhz),
            _ => Permittivity("ice-permittivity"),
        };

    public IReadOnlyList<Caveat> IceValidity(double freqGhz) =>
        Text("ice-permittivity") switch
        {
            null => IceMatzler2006.Validity(freqGhz, TemperatureC),
            "yurchak" => IceMatzlerWegmuller1987.Validity(freqGhz),
            _ => [],
        };

    public Complex Permittivity(string flag)
    {
        Match parts = ComplexNumber()
            .Match((Text(flag) ?? throw new InputException($"--{flag} is needed.")).Replace(" ", "", StringComparison.Ordinal));
        double loss = 0;
        return
            NumberText.TryParse(parts.Groups["real"].Value, out double real)
            && (!parts.Groups["loss"].Success || NumberText.TryParse(parts.Groups["loss"].Value, out loss))
            ? new Complex(real, -loss)
            : throw new InputException($"--{flag} must be a permittivity such as 3.15 or 3.38-0.22j.");
    }

    private PitTable ReadPit(string path)
    {
        var table = PitTable.Read(path);
        Printer.Progress(parse, $"{path}: took {table.Roles}.");
        return table;
    }

    [GeneratedRegex(
        "^(?<real>-?[0-9.]+(e[+-]?[0-9]+)?)([+-]([ij](?<loss>[0-9.e+-]+)|(?<loss>[0-9.e+-]+)[ij]))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ComplexNumber();
}
