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
    private const int MostBytes = 64 << 20;

    internal string Folder => FolderIn(dataFolder);

    internal IDisk Disk => disk;

    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "calibrations");

    /// <summary>Files are numbered as well as dated, since the clock may have been wrong.</summary>
    /// <returns>The new file.</returns>
    public string Add(string radar, DatedCalibration dated)
    {
        (TargetSettings target, Sweep echo, Sweep? background, Sweep? reference) = dated.Calibration;
        var label = new CalibrationFileLabel(
            target,
            dated.Time,
            background is not null,
            reference is not null,
            dated.Calibration.Findings
        );
        int number = 1 + Files(radar).Select(file => file.Number).DefaultIfEmpty().Max();
        string date = dated.Time?.UtcDateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? "undated";
        string path = Path.Combine(FolderOf(radar), FormattableString.Invariant($"{number:0000}-{date}{Extension}"));
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(label, CalibrationFileJson.Default.CalibrationFileLabel);
        disk.Replace(path, SweepBundle.Encode(json, [.. new[] { echo, background, reference }.OfType<Sweep>()]));
        return path;
    }

    public bool HasAny(string radar) => Files(radar).Any();

    /// <returns>Null if the radar has never been calibrated.</returns>
    /// <exception cref="InputException">The newest is damaged. An older one is not taken in its place.</exception>
    public DatedCalibration? Newest(string radar) =>
        Files(radar).OrderBy(file => file.Number).LastOrDefault().Path is { } path ? Read(path, disk) : null;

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

    public static DatedCalibration Read(string path, IDisk disk)
    {
        try
        {
            using Stream file = disk.OpenRead(path);
            byte[] bytes = new byte[Math.Min(file.Length, MostBytes)];
            file.ReadExactly(bytes);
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
