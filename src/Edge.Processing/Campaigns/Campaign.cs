using System.Collections.Concurrent;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Seasons;
using SnowRadar.Formats;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Campaigns;

/// <summary>A campaign file: settings, a calibration and looks, whose sweeps lie in files beside it.</summary>
public sealed class Campaign
{
    public const int MostSpots = 10_000;

    private const int MostCachedSweeps = 16;

    // About 250 MB in four polarisations.
    private const long MostPointsHeld = 8_000_000;

    private readonly ChannelMap _channels;
    private readonly ProcessorPool _processors;
    private readonly Sweep _echo;
    private readonly List<LookFiles> _looks;
    private readonly ConcurrentDictionary<string, Sweep> _skies = [];

    private Campaign(SettingsTable root)
    {
        var settings = ProcessingSettings.Read(root, root);
        Omission = settings.Antenna.Omission;
        SettingsTable table = root.Table("calibration");
        var target = TargetSettings.Read(table);
        string echoPath = table.ExistingFile("file");
        string? backgroundPath = table.OptionalExistingFile("background"),
            referencePath = table.OptionalExistingFile("reference");
        double? errorDb = table.OptionalNumber("error_db", 0, 100, "dB");
        _channels = new ChannelMap(root.Table("channels"));
        LookStamp shared = StampSettings.ReadShared(root);
        _looks =
        [
            .. root.Tables("look")
                .Select((look, index) => ReadLook(look, shared with { Index = index }, [echoPath, backgroundPath])),
        ];
        root.RejectUnknownKeys();
        if (_looks.Count == 0)
            throw root.Error("the campaign has no [[look]].");
        if (settings.Interferometry && _looks.Find(files => files.Look.Stamp.Time is null) is { } undated)
            throw undated.Table.Error("interferometry follows the looks in order of time, and this one has no time.");

        _echo = RequireWhole(_channels.ReadWhatIsThere(echoPath, expected: null), echoPath);
        foreach ((BandSettings band, SettingsTable bandTable) in settings.Bands.Zip(root.Tables("band")))
        {
            if (RadarProcessor.FindMisfit(band, _echo.Grid) is { } misfit)
                throw bandTable.Error(misfit);
        }
        var calibration = new Calibration(
            target,
            _echo,
            backgroundPath is null ? null : ReadBackground(backgroundPath),
            ReadReference(referencePath)
        )
        {
            Findings = errorDb is null ? null : new CalibrationFindings { StatedErrorDb = errorDb },
        };
        try
        {
            _processors = new ProcessorPool(new RadarProcessor(settings, calibration));
        }
        catch (InputException refusal)
        {
            throw Placed(refusal, table);
        }
    }

    public int LookCount => _looks.Count;

    /// <summary>Files that a look's pattern matches, but that serve as calibration, background or reference.</summary>
    public IEnumerable<string> FilesThatAreNotSpots => _looks.SelectMany(look => look.NotSpots).Distinct();

    /// <summary>See <see cref="AntennaSettings.Omission"/>.</summary>
    public string? Omission { get; }

    /// <summary>See <see cref="ChannelMap.Notes"/>.</summary>
    internal IEnumerable<string> SweepNotes => _channels.Notes;

    public static Campaign Read(string path) => new(SettingsFile.Read(path));

    /// <summary>Processes the looks on all cores, scan by scan in order of time, and gives them back in the file's order.</summary>
    /// <param name="finish">Runs on any thread, with a processor that holds the look.</param>
    public IEnumerable<T> Process<T>(Func<LookOutput, RadarProcessor, T> finish, CancellationToken cancellation)
    {
        List<int[]> scans = CampaignScans.Find([.. _looks.Select(files => files.Look)]);
        Dictionary<int, (InputException? Refusal, T? Finished)> early = [];
        int next = 0;
        foreach (
            ((LookJob job, T? finished), int place) in ScanPipeline
                .Run(scans.Select(JobsOf), new SeasonWatch(new()).Follow, finish, cancellation)
                .Zip(scans.SelectMany(places => places))
        )
        {
            job.Unload();
            early[place] = (job.Refusal, finished);
            for (; early.Remove(next, out (InputException? Refusal, T? Finished) look); next++)
                yield return look.Refusal is null ? look.Finished! : throw Placed(look.Refusal, _looks[next].Table);
        }
    }

    public string SpotFile(int look, int spot) => _looks[look].Spots[spot];

    private static LookFiles ReadLook(SettingsTable table, LookStamp stamp, string?[] calibrationFiles)
    {
        (double? startM, double? stopM) = GateSettings.ReadEnds(table, "gate_");
        var look = new Look
        {
            IncidenceDeg = table.Number("incidence_deg", 0, LookSweeps.MostIncidenceDeg, "degrees (0 is nadir)"),
            Spots = [],
            GateStartM = startM,
            GateStopM = stopM,
            Stamp = StampSettings.Read(table, stamp),
            ViewAsTaken = table.OptionalText("as_taken"),
        };
        string? sky = table.OptionalExistingFile("background"),
            reference = table.OptionalExistingFile("reference");

        // A pattern such as "*.s2p" also matches the sky and the sphere in the same folder, which are not spots.
        IReadOnlyList<string> matched = table.Files("files");
        string[] spots = [.. matched.Except([sky, reference, .. calibrationFiles]).Cast<string>()];
        return spots.Length switch
        {
            0 => throw table.Error("files", "files matches only the background or the calibration, and no spot."),
            > MostSpots => throw table.Error(
                "files",
                $"files matches {spots.Length} sweeps, and a look may have at most {MostSpots}."
            ),
            _ => new LookFiles(table, look, spots, sky, reference, [.. matched.Except(spots)]),
        };
    }

    /// <summary>Gives an error that has no place of its own the line of the table that it is about.</summary>
    private static InputException Placed(InputException refusal, SettingsTable table) =>
        refusal.File is null ? table.Error(refusal.Cause) : refusal;

    private static Sweep RequireWhole(Sweep sweep, string path) =>
        Dropouts.Find(sweep) is { } fault ? throw new InputException($"the sweep {fault}", path) : sweep;

    private LookJob[] JobsOf(int[] places)
    {
        LookFiles[] scan = [.. places.Select(place => _looks[place])];
        bool isSmall = scan.Sum(files => (long)files.Spots.Length) * _echo.Grid.Points < MostPointsHeld;

        // Reading its files makes any look worth a thread.
        return
        [
            .. scan.Select(files => new LookJob(_processors, () => Load(files))
            {
                Stamp = files.Look.Stamp,
                Points = MostPointsHeld,
                KeepsSweeps = isSmall,
            }),
        ];
    }

    private Look Load(LookFiles files)
    {
        if (_skies.Count > MostCachedSweeps)
            _skies.Clear();
        return files.Look with
        {
            Spots = [.. files.Spots.Select(path => _channels.Read(path, _echo))],
            Sky = files.Sky is null ? null : _skies.GetOrAdd(files.Sky, ReadBackground),
            Reference = ReadReference(files.Reference),
        };
    }

    private Sweep ReadBackground(string path) => RequireWhole(_channels.Read(path, _echo), path);

    private Sweep? ReadReference(string? path) => path is null ? null : _channels.ReadWhatIsThere(path, _echo.Grid);

    private sealed record LookFiles(
        SettingsTable Table,
        Look Look,
        string[] Spots,
        string? Sky,
        string? Reference,
        string[] NotSpots
    );
}
