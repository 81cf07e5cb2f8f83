using System.Text.Json;
using System.Text.Json.Serialization;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Archive;

/// <summary>
/// All of a stored look but its spots. What many looks share is stored once in a file, and named here by its id.
/// </summary>
internal sealed record LookLabel(
    double IncidenceDeg,
    LookStamp Stamp,
    string? Sky = null,
    string? Reference = null,
    CalibrationLabel? Calibration = null,
    string? Settings = null
)
{
    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, LookLabelJson.Default.LookLabel);

    /// <exception cref="InvalidDataException">The bytes are not a label.</exception>
    public static LookLabel Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return JsonSerializer.Deserialize(bytes, LookLabelJson.Default.LookLabel) ?? throw new JsonException();
        }
        catch (JsonException mistake)
        {
            throw new InvalidDataException("its label cannot be read", mistake);
        }
    }
}

internal sealed record CalibrationLabel(
    TargetSettings Target,
    string Echo,
    string? Background = null,
    string? Reference = null,
    CalibrationFindings? Findings = null
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(LookLabel))]
internal sealed partial class LookLabelJson : JsonSerializerContext;
