using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Seasons;

namespace SnowRadar.Edge.Refilling;

/// <param name="NewestRevision">Of the corrections that cover any of its looks, or 0.</param>
internal readonly record struct ArchivedScan(int Looks, long NewestRevision);

/// <summary>A node's archive as the station should show it: each look computed with the newest correction that covers it.</summary>
/// <remarks>It always begins with the archive's first look, since wet snow and the phase depend on all that came before.</remarks>
/// <param name="corrections">Newest first.</param>
/// <param name="warn">Told of each look that is skipped.</param>
internal sealed class CorrectedArchive(
    string node,
    string dataFolder,
    IDisk disk,
    IReadOnlyList<Correction> corrections,
    Action<string> warn
)
{
    private readonly BootTimes _boots = new(dataFolder, ArchiveSettings.FolderIn(dataFolder), disk);

    public Dictionary<string, ArchivedScan> Survey()
    {
        Dictionary<string, ArchivedScan> scans = [];
        foreach (LookStamp stamp in Reader().Stamps().Where(IsOurs))
        {
            ArchivedScan known = scans.GetValueOrDefault(stamp.Scan!);
            scans[stamp.Scan!] = new ArchivedScan(
                known.Looks + 1,
                Math.Max(known.NewestRevision, CorrectionOf(stamp)?.Revision ?? 0)
            );
        }
        return scans;
    }

    /// <summary>On the caller's thread alone, so that a node has cores left to scan with.</summary>
    public IEnumerable<(string Scan, List<LookOutput> Looks)> Scans()
    {
        Reprocessor reprocessor = NewReprocessor();
        ArchiveReader reader = Reader();
        var season = new SeasonWatch(new SeasonState());
        foreach (List<LookJob> scan in reprocessor.InScans(Looks(reader, reprocessor)).Where(scan => scan.Count > 0))
        {
            ScanPipeline.Run(scan, season.Follow);
            yield return (scan[0].Stamp.Scan!, [.. scan.Where(job => job.Output is not null).Select(job => Finish(job.Output!))]);
            scan.ForEach(job => reader.Recycle(job.Look));
        }
    }

    public IEnumerable<LookOutput> LooksOnAllCores(CancellationToken cancellation)
    {
        Reprocessor reprocessor = NewReprocessor();
        ArchiveReader reader = Reader();
        return reprocessor.Process(Looks(reader, reprocessor), (look, _) => look, cancellation, reader.Recycle).Select(Finish);
    }

    private bool IsOurs(LookStamp stamp) => stamp.Scan is not null && stamp.Node == node;

    private ArchiveReader Reader() => new(ArchiveSettings.FolderIn(dataFolder), disk, warn);

    private Reprocessor NewReprocessor() => new(new CalibrationStore(dataFolder, disk), warn);

    private Correction? CorrectionOf(LookStamp stamp) => corrections.FirstOrDefault(each => each.Covers(_boots.Redate(stamp)));

    private IEnumerable<ArchivedLook> Looks(ArchiveReader reader, Reprocessor reprocessor) =>
        reader
            .Read(IsOurs)
            .Select(look => CorrectionOf(look.Look.Stamp)?.Radars[look.Look.Stamp.Radar ?? ""].Apply(look, reprocessor) ?? look);

    /// <summary>Its events are left out, since the node told them when they were news.</summary>
    private LookOutput Finish(LookOutput look)
    {
        var stamp = new LookStamp
        {
            Node = look.Profile.Node,
            Scan = look.Profile.Scan,
            Radar = look.Profile.Radar,
            Time = look.Profile.Time,
            BootId = look.Profile.BootId,
            UptimeS = look.Profile.UptimeS,
            Flags = look.Profile.Flags,
        };
        DateTimeOffset? revised = CorrectionOf(stamp) is { } correction
            ? DateTimeOffset.FromUnixTimeSeconds(correction.Revision)
            : null;
        return _boots.Redate(
            look with
            {
                Results = [.. look.Results.Select(result => result with { Revised = revised })],
                Profile = look.Profile with { Revised = revised },
                Events = [],
            }
        );
    }
}
