using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Results;

/// <summary>Where results come from: a campaign, a node's archive, or a file of results. One caller at a time.</summary>
/// <remarks>Input that cannot be used is an <see cref="InputException"/> that names the file and the cause.</remarks>
public abstract class ResultSource(string path)
{
    public string Path => path;

    /// <summary>Whether results are computed afresh, so that <see cref="Process"/> can be used.</summary>
    public virtual bool HasSweeps => false;

    /// <summary>Whether anything has had to be skipped so far. Each such thing was warned of.</summary>
    public bool HadTrouble { get; protected set; }

    /// <param name="path">A campaign file, a node's data folder, or results as JSON, .mdt or any instrument's table.</param>
    /// <param name="warn">Told of everything that is left out or is doubtful.</param>
    /// <param name="selection">Null takes all.</param>
    /// <param name="progress">Told, after each look, how far the work has come.</param>
    /// <param name="table">How to read another instrument's table.</param>
    public static ResultSource Open(
        string path,
        Action<string> warn,
        Selection? selection = null,
        Action<FormattableString>? progress = null,
        TableOptions? table = null
    )
    {
        selection ??= new Selection();
        if (Directory.Exists(path))
            return new ArchiveSource(path, warn, selection, progress);
        return path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
            ? new CampaignSource(path, warn, selection, progress) { Tell = table?.Tell }
            : new FileSource(path, warn, selection, table ?? new TableOptions());
    }

    /// <summary>Reads or computes all the results. Each must have a frequency.</summary>
    /// <param name="freqGhz">For a table that names no frequency.</param>
    public ResultSet Load(double? freqGhz = null, CancellationToken cancellation = default)
    {
        ResultSet all = LoadAnyBand(freqGhz, cancellation);
        return all.LackOfFrequency() is { } lack ? throw new InputException(lack, Path) : all;
    }

    /// <summary>The same for work that needs no frequency: see <see cref="ResultRecord.HasFrequency"/>.</summary>
    public ResultSet LoadAnyBand(double? freqGhz = null, CancellationToken cancellation = default)
    {
        List<ResultRecord> results = [];
        Dictionary<(string?, double), ProfileRecord> profiles = [];
        foreach (NodeRecord record in Records(freqGhz, cancellation))
        {
            if (record is ProfileRecord profile)
                profiles[(profile.Radar, profile.IncidenceDeg)] = profile;
            else
                results.Add((ResultRecord)record);
        }
        return results.Count > 0
            ? new ResultSet(results, [.. profiles.Values])
            : throw new InputException("there are no results here, or none that match.", Path);
    }

    /// <summary>Processes the looks on all cores, and gives them back in order.</summary>
    /// <param name="finish">Runs on any thread, with a processor that holds the look.</param>
    public virtual IEnumerable<T> Process<T>(
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation = default
    ) => throw new InputException("this needs sweeps: a campaign file or a node's data folder.", Path);

    /// <summary>The archived looks, each with the calibration that processing would use.</summary>
    public virtual IEnumerable<ArchivedLook> RawLooks() =>
        throw new InputException("only a node's data folder holds raw sweeps to export.", Path);

    /// <summary>Passes on what a reader of the water equivalent must know.</summary>
    /// <param name="isPart">Whether earlier looks were left out, so that even a first chain begins later than the node's.</param>
    private protected static void TellOfChains(LookOutput look, Action<string> warn, bool isPart)
    {
        foreach (EventRecord news in look.Events)
        {
            if (news.Severity != Severity.Info || (isPart && news.Kind == "swe_chain_begun"))
                warn(news.Message);
        }
    }

    /// <summary>Results and profiles, each kind oldest first. A source with no sweeps must override this.</summary>
    protected virtual IEnumerable<NodeRecord> Records(double? freqGhz, CancellationToken cancellation) =>
        Process((look, _) => look, cancellation).SelectMany(look => look.Results.Append<NodeRecord>(look.Profile));
}
