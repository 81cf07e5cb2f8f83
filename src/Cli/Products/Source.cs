using System.CommandLine;
using SnowRadar.Cli.Files;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Products;

/// <summary>Where results come from: a campaign, a node's archive, a station, or a file of results.</summary>
internal sealed class Source
{
    private readonly ParseResult _parse;
    private readonly RecordFilter _filter;
    private readonly StoredRecords? _station;
    private readonly NodeArchive? _archive;

    public Source(ParseResult parse)
    {
        (_parse, _filter, Path) = (parse, Selection.Of(parse), parse.GetRequiredValue<string>("SOURCE"));
        if (!Directory.Exists(Path))
            return;
        if (StoredRecords.ExistsIn(Path))
            _station = StoredRecords.Open(Path);
        else
            _archive = new NodeArchive(parse, Path);
    }

    public string Path { get; }

    public bool HasSweeps => _archive is not null || Path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    /// <summary>Failed if anything had to be skipped.</summary>
    public int Outcome => _archive?.HadTrouble == true ? ExitCode.Failed : ExitCode.Success;

    public static Command AddTo(
        Command command,
        string description = "A campaign file, a node's or a station's data folder, or results as JSON, CSV or .mdt."
    )
    {
        command.Add(new Argument<string>("SOURCE") { Description = description });
        Selection.AddOptions(command);
        return command;
    }

    public void RefuseAsOutput(string output)
    {
        static string Real(string path) =>
            System.IO.Path.GetFullPath(
                File.ResolveLinkTarget(System.IO.Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path
            );
        if (File.Exists(Path) && File.Exists(output) && Real(Path).Equals(Real(output), StringComparison.OrdinalIgnoreCase))
            throw new InputException("this is the source, and would be overwritten. Name another output.", output);
    }

    /// <summary>The archived looks, each with the calibration that processing would use.</summary>
    public IEnumerable<ArchivedLook> RawLooks() =>
        _archive?.Read().Select(NewReprocessor(_archive).WithCalibration)
        ?? throw new InputException("only a node's data folder holds raw sweeps to export.", Path);

    /// <param name="finish">Runs while the processor still holds the look.</param>
    public IEnumerable<T> Process<T>(Func<LookOutput, RadarProcessor, T> finish)
    {
        if (!HasSweeps)
            throw new InputException("this needs sweeps: a campaign file or a node's data folder.", Path);
        return _archive is not null
            ? _archive.Process(NewReprocessor(_archive), finish, CancellationToken.None)
            : ProcessCommand
                .Run(
                    _parse,
                    Campaign.Read(Path),
                    (output, radar) => Takes(output.Results[0]) ? [finish(output, radar)] : Array.Empty<T>()
                )
                .SelectMany(each => each);
    }

    /// <returns>At least one result, and the newest profile of each radar and angle.</returns>
    public (List<ResultRecord> Results, List<ProfileRecord> Profiles) Load(double? freqGhz = null)
    {
        Dictionary<(string?, double), ProfileRecord> profiles = [];
        List<ResultRecord> results = [];
        if (HasSweeps)
        {
            foreach (LookOutput look in Process((output, _) => output))
            {
                results.AddRange(look.Results);
                profiles[(look.Profile.Radar, look.Profile.IncidenceDeg)] = look.Profile;
            }
        }
        else
        {
            results.AddRange(_station?.Read<ResultRecord>(_filter) ?? ResultFiles.Read(Path, freqGhz, _parse).Where(Takes));
            RecordFilter lastDay = _filter with { From = results.Max(result => result.Time)?.AddDays(-1) };
            foreach (ProfileRecord profile in _station?.Read<ProfileRecord>(lastDay) ?? [])
                profiles[(profile.Radar, profile.IncidenceDeg)] = profile;
        }
        return results.Count > 0
            ? (results, [.. profiles.Values])
            : throw new InputException("there are no results here, or none that match.", Path);
    }

    private bool Takes(ResultRecord result) => _filter.Takes(result.Time, result.Node, result.Radar, result.Scan);

    private Reprocessor NewReprocessor(NodeArchive archive) => new(new CalibrationStore(Path, RealDisk.Instance), archive.Warn);
}
