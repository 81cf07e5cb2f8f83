using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Archive;

/// <summary>Reads raw looks back, one at a time and in the order in which they were taken. The node may be running.</summary>
/// <param name="folder">The archive's folder.</param>
/// <param name="disk">Where that folder is.</param>
/// <param name="warn">Told of everything that is skipped as damaged.</param>
public sealed class ArchiveReader(string folder, IDisk disk, Action<string> warn)
{
    private readonly SpareSweeps _spares = new();

    /// <summary>How much of the archive the current reading has passed, from 0 to 1.</summary>
    public double Progress { get; private set; }

    /// <summary>Whether the folder holds any archive files.</summary>
    public bool Exists => Segment.List(folder, disk).Count > 0;

    /// <param name="wanted">Chooses looks. The sweeps of the others are not read.</param>
    /// <exception cref="Formats.InputException">A newer version of the program wrote part of the archive.</exception>
    public IEnumerable<ArchivedLook> Read(Func<LookStamp, bool>? wanted = null) => Read(Segment.List(folder, disk), wanted);

    /// <summary>The looks of the newest scan, without going through the whole season.</summary>
    internal IEnumerable<ArchivedLook> ReadLast(string scan)
    {
        List<Segment> segments = Segment.List(folder, disk);
        int first = segments.Count;
        while (first > 0 && Stamps(segments[first - 1]).All(stamp => stamp.Scan == scan))
            first--;
        return Read(segments[Math.Max(0, first - 1)..], stamp => stamp.Scan == scan);
    }

    private IEnumerable<ArchivedLook> Read(List<Segment> segments, Func<LookStamp, bool>? wanted)
    {
        double allBytes = Math.Max(1, segments.Sum(segment => segment.Bytes));
        long bytesBefore = 0;
        var parts = new SharedParts();
        long? expectedNumber = null;
        foreach (Segment segment in segments)
        {
            if (segment.Number > expectedNumber)
                warn($"{segment.Path}: {segment.Number - expectedNumber} of the files before this one are missing.");
            if (segment.Bytes == 0)
                warn($"{segment.Path}: the file is empty, as a power cut or an unfinished copy leaves it.");
            expectedNumber = segment.Number + 1;
            using SegmentReader file = Open(segment);
            parts.BeginSegment();
            foreach ((StoredRecord record, LookLabel label) in Labels(file, parts))
            {
                Progress = Math.Min(1, (bytesBefore + record.Offset + record.Header.RecordBytes) / allBytes);
                if ((wanted is null || wanted(label.Stamp)) && Load(file, parts, record, label) is { } look)
                    yield return look;
            }
            bytesBefore += segment.Bytes;
        }
        Progress = 1;
    }

    /// <summary>Hands back a look that was read here and is no longer needed. Later looks will overwrite its spots.</summary>
    public void Recycle(Look look)
    {
        foreach (Sweep spot in look.Spots)
            _spares.Keep(spot);
    }

    internal IEnumerable<LookStamp> Stamps() => Segment.List(folder, disk).SelectMany(Stamps);

    /// <summary>The stamps in one file.</summary>
    internal IEnumerable<LookStamp> Stamps(Segment segment)
    {
        using SegmentReader file = Open(segment);
        foreach ((_, LookLabel label) in Labels(file, new SharedParts()))
            yield return label.Stamp;
    }

    private SegmentReader Open(Segment segment)
    {
        try
        {
            return new SegmentReader(disk.OpenRead(segment.Path), segment.Path, warn);
        }
        catch (IOException failure)
        {
            warn($"{segment.Path}: skipped the whole file. {failure.Message}");
            return new SegmentReader(Stream.Null, segment.Path, warn);
        }
    }

    private static IEnumerable<(StoredRecord, LookLabel)> Labels(SegmentReader file, SharedParts parts)
    {
        foreach (StoredRecord record in file.Records())
        {
            if (record.Header.Kind is RecordKind.SharedSweep or RecordKind.SharedText)
                parts.Note(record);
            else if (LabelOf(record, file) is { } label)
                yield return (record, label);
        }
    }

    private static LookLabel? LabelOf(StoredRecord record, SegmentReader file)
    {
        try
        {
            return record.Header.Kind == RecordKind.Look
                ? LookLabel.Decode(record.Label)
                : throw new InvalidDataException("it is not of a kind that an archive holds");
        }
        catch (InvalidDataException damage)
        {
            file.Warn(record.Offset, $"skipped a record: {damage.Message}");
            return null;
        }
    }

    private ArchivedLook? Load(SegmentReader file, SharedParts parts, StoredRecord record, LookLabel label)
    {
        string name = $"look {label.Stamp.Index} of scan {label.Stamp.Scan}";
        try
        {
            // Without its sky or reference a look would give another number than the node's, so it is not passed on.
            var look = new Look
            {
                IncidenceDeg = label.IncidenceDeg,
                Stamp = label.Stamp,
                Spots = file.ReadBody(record, body => SweepCodec.Decode(body, _spares)),
                Sky = Needed(label.Sky, "sky sweep"),
                Reference = Needed(label.Reference, "reference sweep"),
            };

            // These two can be supplied afresh, so their loss does not cost the sweeps.
            Calibration? calibration = label.Calibration is null ? null : FindCalibration(label.Calibration, file, parts);
            string? settings = label.Settings is null ? null : parts.Find<string>(label.Settings, file);
            return new ArchivedLook(look.AsTaken(), calibration, settings)
            {
                IsCalibrationLost = label.Calibration is not null && calibration is null,
            };
        }
        catch (InvalidDataException damage)
        {
            file.Warn(record.Offset, $"skipped {name}: {damage.Message}");
            return null;
        }

        Sweep? Needed(string? id, string what) =>
            id is null ? null : parts.Find<Sweep>(id, file) ?? throw new InvalidDataException($"its {what} is lost");
    }

    private static Calibration? FindCalibration(CalibrationLabel label, SegmentReader file, SharedParts parts)
    {
        Sweep? echo = parts.Find<Sweep>(label.Echo, file);
        Sweep? background = label.Background is null ? null : parts.Find<Sweep>(label.Background, file);
        Sweep? reference = label.Reference is null ? null : parts.Find<Sweep>(label.Reference, file);
        bool partLost =
            (background is null && label.Background is not null) || (reference is null && label.Reference is not null);
        return echo is null || partLost
            ? null
            : new Calibration(label.Target, echo, background, reference) { Findings = label.Findings };
    }
}
