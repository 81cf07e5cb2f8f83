using System.Text.Json;
using System.Text.Json.Serialization;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>One quantity of one series, as a sensor of Home Assistant.</summary>
/// <param name="Series">Its key in the <c>latest</c> message.</param>
/// <param name="SeenDay">When it last had a value, in days since 1970.</param>
internal sealed record ResultSensor(string Series, string Band, double IncidenceDeg, string Field, long SeenDay);

/// <summary>
/// The sensors that a node has announced. They outlast a restart and a withheld value, since Home Assistant removes one that is
/// missing from an announcement.
/// </summary>
/// <param name="path">Null keeps them only in memory.</param>
internal sealed class SensorList(string? path, TimeProvider time)
{
    private const int Version = 1,
        MostSensors = 2000;

    // By then an angle or a band has been given up. A quantity of a series that goes on is kept.
    private const int ForgottenAfterDays = 30;

    // σ⁰ comes first.
    private static readonly string[] Headlines =
    [
        .. Fields
            .OfResults.Where(field => field.IsHeadline)
            .OrderBy(field => field.Polarisation is null)
            .Select(field => field.Key),
    ];

    private readonly Dictionary<string, ResultRecord> _noted = [];
    private List<ResultSensor>? _sensors;

    public IReadOnlyList<ResultSensor> With(IReadOnlyList<(string Key, ResultRecord Result)> series)
    {
        _sensors ??= path is null ? [] : Read(path);
        long today = time.GetUtcNow().ToUnixTimeSeconds() / 86_400;
        List<ResultSensor> sensors = _sensors;
        foreach (
            (string key, ResultRecord result) in series.Where(each =>
                !ReferenceEquals(_noted.GetValueOrDefault(each.Key), each.Result)
            )
        )
        {
            _noted[key] = result;
            var row = MessageJson.ToRow(result);
            string[] known = [.. sensors.Where(sensor => sensor.Series == key).Select(sensor => sensor.Field)];
            sensors =
            [
                .. sensors.Where(sensor => sensor.Series != key),
                .. Headlines
                    .Where(field => row.ContainsKey(field) || known.Contains(field))
                    .Select(field => new ResultSensor(key, result.Band, result.IncidenceDeg, field, today)),
            ];
        }
        if (ReferenceEquals(sensors, _sensors))
            return _sensors;

        sensors =
        [
            .. sensors
                .Where(sensor => sensor.SeenDay >= today - ForgottenAfterDays)
                .OrderBy(sensor => sensor.Series, StringComparer.Ordinal)
                .Take(MostSensors),
        ];
        if (path is not null && !sensors.SequenceEqual(_sensors))
            Write(path, sensors);
        return _sensors = sensors;
    }

    private static List<ResultSensor> Read(string path)
    {
        try
        {
            // The keys go into templates, so only plain ones are taken from a file.
            return JsonSerializer.Deserialize(File.ReadAllBytes(path), SensorJson.Default.SensorFile) is { Version: Version } file
                ? file.Sensors.FindAll(sensor =>
                    sensor is not null
                    && Headlines.Contains(sensor.Field)
                    && sensor.Series.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
                )
                : [];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException)
        {
            // The next scan announces them again.
            return [];
        }
    }

    private static void Write(string path, List<ResultSensor> sensors)
    {
        try
        {
            File.WriteAllBytes(
                $"{path}.new",
                JsonSerializer.SerializeToUtf8Bytes(new(Version, sensors), SensorJson.Default.SensorFile)
            );
            File.Move($"{path}.new", path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The outbox reports a disk that fails.
        }
    }
}

internal sealed record SensorFile(int Version, List<ResultSensor> Sensors);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(SensorFile))]
internal sealed partial class SensorJson : JsonSerializerContext;
