using System.Globalization;
using System.Text.Json;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Refilling;

/// <summary>A node's corrections, each in a file that is never changed, so that a second program may add one beside the node.</summary>
internal sealed class CorrectionStore(string dataFolder, IDisk disk)
{
    private const string Extension = ".json";

    private readonly CalibrationStore _calibrations = new(dataFolder, disk);

    /// <summary>0 if there is none.</summary>
    public long NewestRevision => Files().Select(file => file.Revision).DefaultIfEmpty().Max();

    private string Folder => Path.Combine(dataFolder, "corrections");

    /// <summary>Newest first.</summary>
    /// <param name="lost">Told of each that cannot be read.</param>
    public List<Correction> Read(Action<string> lost, Action<string>? mended = null)
    {
        List<Correction> corrections = [];
        foreach ((_, string path) in Files().OrderByDescending(file => file.Revision))
        {
            try
            {
                Correction correction = new SparedFile(path, disk).Read(
                    bytes => SealedJson.DecodeSealed(bytes, CorrectionJson.Default.Correction),
                    mended
                );
                corrections.Add(
                    correction.Version <= Correction.NewestVersion
                        ? correction
                        : throw new InputException("the file was written by a newer snowradar. Update the program.", path)
                );
            }
            catch (Exception damage) when (damage is JsonException or IOException)
            {
                lost($"{path} cannot be read, so its results cannot be rebuilt. Publish that reprocess again. {damage.Message}");
            }
        }
        return corrections;
    }

    /// <returns>The correction, which names its node, and how many looks it covers.</returns>
    /// <exception cref="InputException">No look matches, or a radar gives no result with it. Nothing is stored.</exception>
    /// <exception cref="IOException">The disk is full or read-only.</exception>
    public (Correction Correction, int Looks) Add(CorrectionPlan plan, DateTimeOffset now)
    {
        string archiveFolder = ArchiveSettings.FolderIn(dataFolder);
        var archive = new ArchiveReader(archiveFolder, disk, _ => { });
        var boots = new BootTimes(dataFolder, archiveFolder, disk);
        List<LookStamp> all = [.. archive.Stamps().Where(stamp => stamp is { Scan: not null, Node: not null })],
            chosen = all.FindAll(stamp => plan.Selection.Takes(boots.Redate(stamp)));
        string node = chosen.LastOrDefault()?.Node ?? throw new InputException("no look in the archive matches.");
        chosen.RemoveAll(stamp => stamp.Node != node);
        var correction = new Correction(
            Correction.NewestVersion,
            Math.Max(now.ToUnixTimeSeconds(), NewestRevision + 1),
            plan.Selection with
            {
                Node = node,
            },
            all.GroupBy(stamp => stamp.BootId ?? "")
                .ToDictionary(boot => boot.Key, boot => boot.Max(stamp => stamp.UptimeS ?? 0)),
            all[^1].Scan!,
            chosen.Select(stamp => stamp.Radar ?? "").Distinct().ToDictionary(radar => radar, radar => ForRadar(plan, radar))
        );
        RequireResults(correction, archive, chosen);
        string path = Path.Combine(Folder, FormattableString.Invariant($"{correction.Revision}{Extension}"));
        new SparedFile(path, disk).Write(SealedJson.Encode(correction, CorrectionJson.Default.Correction));
        if (plan is { Calibration: null, Selection: { To: null, Scan: null } })
            CorrectNewestCalibrations(correction);
        return (correction, chosen.Count);
    }

    private RadarCorrection ForRadar(CorrectionPlan plan, string radar)
    {
        Calibration? calibration = plan.UsesNewestCalibration
            ? _calibrations.Newest(radar)?.Calibration ?? throw new InputException($"radar {radar} has never been calibrated.")
            : plan.Calibration;
        return new RadarCorrection(
            plan.Settings.GetValueOrDefault(radar)?.ToToml(),
            calibration is null ? null : CalibrationStore.Encode(new DatedCalibration(calibration, null)),
            plan.Targets.GetValueOrDefault(radar),
            plan.TargetSizeM,
            plan.TargetRangeM
        );
    }

    /// <summary>Tries it on each radar's last few looks, since one that gives nothing would stand in the way of every refill.</summary>
    private void RequireResults(Correction correction, ArchiveReader archive, List<LookStamp> chosen)
    {
        const int TriedLooks = 5;
        HashSet<(string?, string?, int)> tried =
        [
            .. chosen.GroupBy(stamp => stamp.Radar).SelectMany(radar => radar.TakeLast(TriedLooks)).Select(Place),
        ];
        var reprocessor = new Reprocessor(_calibrations, _ => { });
        Dictionary<string, string?> refusals = [];
        foreach (ArchivedLook look in archive.Read(stamp => tried.Contains(Place(stamp))))
        {
            string radar = look.Look.Stamp.Radar ?? "";
            if (refusals.GetValueOrDefault(radar, "") is null)
                continue;
            LookJob job = reprocessor.Prepare(correction.Radars[radar].Apply(look, reprocessor));
            job.Measure();
            refusals[radar] = job.Refusal?.Message;
        }
        foreach ((string radar, string? refusal) in refusals.Where(each => each.Value is not null))
            throw new InputException($"nothing is published, since radar {radar} would give no result: {refusal}");

        static (string?, string?, int) Place(LookStamp stamp) => (stamp.Scan, stamp.Radar, stamp.Index);
    }

    /// <summary>A target that was wrong up to now would be wrong in the next scan too.</summary>
    private void CorrectNewestCalibrations(Correction correction)
    {
        foreach ((string radar, RadarCorrection change) in correction.Radars)
        {
            if (
                change is { Target: null, TargetSizeM: null, TargetRangeM: null }
                || _calibrations.Newest(radar) is not { } newest
            )
                continue;
            TargetSettings target = change.Corrected(newest.Calibration.Target);
            if (target != newest.Calibration.Target)
                _calibrations.Add(radar, newest with { Calibration = newest.Calibration with { Target = target } });
        }
    }

    private IEnumerable<(long Revision, string Path)> Files() =>
        from file in disk.List(Folder)
        where file.Path.EndsWith(Extension, StringComparison.Ordinal)
        let revision = long.TryParse(Path.GetFileNameWithoutExtension(file.Path), CultureInfo.InvariantCulture, out long number)
            ? number
            : 0
        where revision > 0
        select (revision, file.Path);
}
