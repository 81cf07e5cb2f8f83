using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Calibrating;

/// <param name="Time">Null if the clock was not set when it was taken.</param>
public sealed record DatedCalibration(Calibration Calibration, DateTimeOffset? Time);

/// <summary>Every calibration that a node's radars have had, each in a file of its own that is never changed.</summary>
public sealed class CalibrationStore(string dataFolder, IDisk disk)
{
    private const string Extension = ".scal";

    internal string Folder => FolderIn(dataFolder);

    internal IDisk Disk => disk;

    /// <summary>Set by the node alone, which then writes a damaged file again from its spare, and is told.</summary>
    internal Action<string>? Mended { get; init; }

    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "calibrations");

    /// <summary>Files are numbered as well as dated, since the clock may have been wrong.</summary>
    /// <returns>The new file.</returns>
    public string Add(string radar, DatedCalibration dated)
    {
        int number = 1 + Files(radar).Select(file => file.Number).DefaultIfEmpty().Max();
        string date = dated.Time?.UtcDateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? "undated";
        string path = Path.Combine(FolderOf(radar), FormattableString.Invariant($"{number:0000}-{date}{Extension}"));
        new SparedFile(path, disk).Write(Encode(dated));
        return path;
    }

    public bool HasAny(string radar) => Files(radar).Any();

    /// <returns>Null if the radar has never been calibrated.</returns>
    /// <exception cref="InputException">The newest is damaged, and so is its spare. An older one is not taken in its place.</exception>
    public DatedCalibration? Newest(string radar) => NewestFile(radar) is { } path ? Read(path, disk, Mended) : null;

    /// <summary>A processor with a radar's newest calibration.</summary>
    /// <exception cref="InputException">There is none, or it does not fit the radar as it is set now.</exception>
    public RadarProcessor Open(RadarSettings radar, out DateTimeOffset? time)
    {
        (Calibration calibration, time) =
            Newest(radar.Name) ?? throw new InputException("it has never been calibrated. Run snowradar calibrate.");
        return calibration.Echo is var echo && echo.Grid.Matches(radar.Grid) && radar.Channels == echo.Channels
            ? new RadarProcessor(radar.Processing, calibration)
            : throw new InputException(
                $"its calibration is for {echo.Grid.Describe()} in {echo.Channels.Describe()}. Run snowradar calibrate."
            );
    }

    public static DatedCalibration Read(string path, IDisk disk) => Read(path, disk, mended: null);

    internal static byte[] Encode(DatedCalibration dated)
    {
        (TargetSettings target, Sweep echo, Sweep? background, Sweep? reference) = dated.Calibration;
        var label = new CalibrationFileLabel(
            target,
            dated.Time,
            background is not null,
            reference is not null,
            dated.Calibration.Findings
        );
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(label, CalibrationFileJson.Default.CalibrationFileLabel);
        return SweepBundle.Encode(json, [.. new[] { echo, background, reference }.OfType<Sweep>()]);
    }

    internal static DatedCalibration Decode(byte[] bytes, string path)
    {
        (byte[] json, IReadOnlyList<Sweep> sweeps) = SweepBundle.Decode(bytes, path);
        CalibrationFileLabel? label = JsonSerializer.Deserialize(json, CalibrationFileJson.Default.CalibrationFileLabel);
        return label is not null && sweeps.Count == 1 + (label.HasBackground ? 1 : 0) + (label.HasReference ? 1 : 0)
            ? new DatedCalibration(
                new Calibration(
                    label.Target,
                    sweeps[0],
                    label.HasBackground ? sweeps[1] : null,
                    label.HasReference ? sweeps[^1] : null
                )
                {
                    Findings = label.Findings,
                },
                label.Time
            )
            : throw new InputException("the file is not a calibration.", path);
    }

    internal string? NewestFile(string radar) => Files(radar).OrderBy(file => file.Number).LastOrDefault().Path;

    /// <param name="name">From afar, so it is compared with the files' names and never made into a path.</param>
    internal DatedCalibration Named(string radar, string name)
    {
        List<string> paths = [.. Files(radar).Select(file => file.Path)];
        return Read(
            paths.Find(path => name == Path.GetFileName(path) || name == Path.GetFileNameWithoutExtension(path))
                ?? throw new InputException(
                    $"the calibrations of radar {radar} are {string.Join(", ", paths.Select(Path.GetFileName))}."
                ),
            disk
        );
    }

    private static DatedCalibration Read(string path, IDisk disk, Action<string>? mended)
    {
        try
        {
            return new SparedFile(path, disk).Read(bytes => Decode(bytes, path), mended);
        }
        catch (Exception failure) when (failure is JsonException or IOException)
        {
            throw new InputException($"the calibration cannot be read. {failure.Message}", path, inner: failure);
        }
    }

    private string FolderOf(string radar) => Path.Combine(FolderIn(dataFolder), radar);

    private IEnumerable<(int Number, string Path)> Files(string radar) =>
        disk.List(FolderOf(radar))
            .Where(file => file.Path.EndsWith(Extension, StringComparison.Ordinal))
            .Select(file =>
                (
                    int.TryParse(Path.GetFileName(file.Path).Split('-')[0], CultureInfo.InvariantCulture, out int number)
                        ? number
                        : 0,
                    file.Path
                )
            );
}

internal sealed record CalibrationFileLabel(
    TargetSettings Target,
    DateTimeOffset? Time,
    bool HasBackground,
    bool HasReference,
    CalibrationFindings? Findings = null
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(CalibrationFileLabel))]
internal sealed partial class CalibrationFileJson : JsonSerializerContext;
