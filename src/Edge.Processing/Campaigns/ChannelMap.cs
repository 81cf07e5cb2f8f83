using System.Collections.Concurrent;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Formats.Settings;
using SnowRadar.Formats.Sweeps;

namespace SnowRadar.Edge.Campaigns;

/// <summary>Which of a file's S-parameters is which polarisation: the <c>[channels]</c> table, or else port 1 as V.</summary>
internal sealed class ChannelMap
{
    private static readonly string[] Parameters = [.. from row in "1234" from column in "1234" select $"S{row}{column}"];

    private readonly Dictionary<Polarisation, string> _named;
    private readonly ConcurrentDictionary<string, bool> _notes = [];

    public ChannelMap(SettingsTable table)
    {
        _named = ReadNames(table);
        if (_named.Values.Distinct().Count() < _named.Count)
            throw table.Error("two polarisations are the same parameter.");
    }

    /// <summary>Which column was taken as what, once for all the files that were read alike.</summary>
    public IEnumerable<string> Notes => _notes.Keys.Order(StringComparer.Ordinal);

    public static Dictionary<Polarisation, string> ReadNames(SettingsTable table) =>
        Channels
            .All.Held()
            .Select(each => (each, Name: table.Choice(each.Name(), Parameters, fallback: "")))
            .Where(named => named.Name.Length > 0)
            .ToDictionary();

    public static SweepData ToData(Sweep sweep) =>
        new(
            sweep.Grid.StartHz,
            sweep.Grid.StepHz,
            [
                .. sweep
                    .Held()
                    .Select(each => new SweepParameter(SweepFile.UsualParameters[each.Name()], sweep[each].Re, sweep[each].Im)),
            ]
        );

    /// <summary>Takes the channels that hold anything. An analyser with one path saves zeros for those that it lacks.</summary>
    public Sweep ReadWhatIsThere(string path, FrequencyGrid? expected)
    {
        SweepData data = ReadFile(path);
        if (_named.Count == 0 && data.Find("S33") is not null)
            throw new InputException(
                "the file has more than two ports. Say in [channels] which parameter is which, as in vv = \"S31\".",
                path
            );
        Channels present = Channels
            .All.Held()
            .Where(each =>
                Find(data, each) is { } found && (found.Re.Any(value => value != 0) || found.Im.Any(value => value != 0))
            )
            .Together();
        if (expected is null)
            present |= _named.Keys.Together();
        return present != Channels.None
            ? ToSweep(data, path, present, expected)
            : throw new InputException("the sweep holds only zeros.", path);
    }

    /// <summary>Reads a sweep that must be like the calibration's.</summary>
    public Sweep Read(string path, Sweep like) => ToSweep(ReadFile(path), path, like.Channels, like.Grid);

    private SweepData ReadFile(string path)
    {
        SweepData data = SweepFile.Read(path);
        foreach (string note in data.Notes)
            _notes.TryAdd(note, true);
        return data;
    }

    private Sweep ToSweep(SweepData data, string path, Channels channels, FrequencyGrid? expected)
    {
        var grid = new FrequencyGrid(data.StartHz, data.StepHz, data.Points);
        if (expected?.Matches(grid) == false)
            throw new InputException(
                $"the sweep has {grid.Describe()}, but the calibration has {expected.Describe()}. They must be the same.",
                path
            );
        return new Sweep(
            expected ?? grid,
            [.. Channels.All.Held().Select(each => channels.HasFlag(each.Channel()) ? TraceOf(each) : null)]
        );

        Trace TraceOf(Polarisation polarisation) =>
            Find(data, polarisation) is { } found
                ? new Trace(found.Re, found.Im)
                : throw new InputException(
                    $"{polarisation.Name()} is expected as {ParameterOf(polarisation)}, but the file holds {data.Names}.",
                    path
                );
    }

    private SweepParameter? Find(SweepData data, Polarisation polarisation) =>
        _named.Count == 0 && data is { NamesPolarisations: false, Parameters: [{ Name: not "S22" } only] }
            ? polarisation == Polarisation.Vv
                ? only
                : null
            : ParameterOf(polarisation) is { } parameter
                ? data.Find(parameter)
                : null;

    private string? ParameterOf(Polarisation polarisation) =>
        _named.Count > 0 ? _named.GetValueOrDefault(polarisation) : SweepFile.UsualParameters[polarisation.Name()];
}
