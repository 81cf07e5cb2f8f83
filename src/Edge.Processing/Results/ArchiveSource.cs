using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Results;

/// <summary>The chosen looks of a node's archive, with a warning for each that is skipped. The node may be running.</summary>
public sealed class ArchiveSource : ResultSource
{
    private readonly Action<string> _warn;
    private readonly Selection _selection;
    private readonly Action<FormattableString>? _progress;
    private readonly string _folder;
    private readonly ArchiveReader _reader;
    private readonly BootTimes _boots;

    /// <param name="dataFolder">A node's data folder, or a folder of archive files.</param>
    public ArchiveSource(
        string dataFolder,
        Action<string> warn,
        Selection? selection = null,
        Action<FormattableString>? progress = null
    )
        : base(dataFolder)
    {
        (_warn, _selection, _progress) = (warn, selection ?? new Selection(), progress);
        string inside = ArchiveSettings.FolderIn(dataFolder);
        _folder = Directory.Exists(inside) ? inside : dataFolder;
        _reader = new ArchiveReader(_folder, RealDisk.Instance, Warn);
        _boots = new BootTimes(dataFolder, _folder, RealDisk.Instance);
        if (!_reader.Exists)
            throw new InputException("there is no archive here. Name a node's data folder.", dataFolder);
    }

    public override bool HasSweeps => true;

    /// <summary>Warns of something that is skipped. Give this to a <see cref="Reprocessor"/> of your own.</summary>
    public void Warn(string message)
    {
        HadTrouble = true;
        _warn(message);
    }

    public override IEnumerable<T> Process<T>(
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation = default
    ) => Process(AsArchived(), finish, cancellation);

    /// <summary>Processes the looks with other settings or another calibration than the archived ones.</summary>
    public IEnumerable<T> Process<T>(
        Reprocessor reprocessor,
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation = default
    ) =>
        reprocessor
            .Process<(LookOutput Look, T[] Chosen)>(
                Read(WholeScans()),
                (look, radar) =>
                    (look, _boots.Redate(look) is var dated && _selection.Takes(dated.Results[0]) ? [finish(dated, radar)] : []),
                cancellation,
                _reader.Recycle
            )
            .SelectMany(done =>
            {
                TellOfChains(done.Look, _warn, isPart: _selection is not { From: null, Scan: null });
                return done.Chosen;
            });

    public override IEnumerable<ArchivedLook> RawLooks() =>
        Read(Takes)
            .Select(AsArchived().WithCalibration)
            .Select(archived => archived with { Look = archived.Look with { Stamp = _boots.Redate(archived.Look.Stamp) } });

    private bool Takes(LookStamp stamp) => _selection.Takes(_boots.Redate(stamp));

    private Reprocessor AsArchived() => new(new CalibrationStore(Path, RealDisk.Instance), Warn);

    /// <summary>A look's results lean on the others of its scan, so a span of time must not cut one in two.</summary>
    private Func<LookStamp, bool> WholeScans()
    {
        if (_selection is { From: null, To: null })
            return _selection.Takes;
        var quiet = new ArchiveReader(_folder, RealDisk.Instance, _ => { });
        HashSet<(string?, string?)> scans = [.. quiet.Stamps().Where(Takes).Select(stamp => (stamp.Scan, stamp.Radar))];
        return stamp => stamp.Scan is null ? Takes(stamp) : scans.Contains((stamp.Scan, stamp.Radar));
    }

    private IEnumerable<ArchivedLook> Read(Func<LookStamp, bool> wanted)
    {
        bool isAnyFound = false;
        foreach (ArchivedLook look in _reader.Read(wanted))
        {
            _progress?.Invoke($"{100 * _reader.Progress:0}% of the archive done.");
            isAnyFound = true;
            yield return look;
        }

        if (!isAnyFound && !HadTrouble)
            throw new InputException("no look in the archive matches.", Path);
    }
}
