using System.Text.Json;
using System.Text.Json.Serialization;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Hosting;

/// <summary>What a node keeps of the settings that were sent to it. Each text is the changeable part, as TOML.</summary>
/// <param name="Own">As its own file had them, so that a later edit of that file can be told.</param>
/// <param name="Good">The last that gave a scan.</param>
/// <param name="OnTrial">Those in force, until they have given one.</param>
/// <param name="Tries">Scans that were begun with those, so that settings which crash the program are given up too.</param>
/// <param name="FailedShare">Of the looks in the last scan before the trial.</param>
internal sealed record KeptSettings(string Own, string Good, string? OnTrial, int Tries, double FailedShare)
{
    public const int NewestVersion = 1;

    public int Version { get; init; } = NewestVersion;

    public string? Checksum { get; init; }
}

/// <summary>Keeps them twice and with a checksum: one flipped bit would be another angle, or a winter's pits lost.</summary>
internal sealed class SentSettingsFile(string dataFolder, IDisk disk)
{
    private readonly string[] _paths =
    [
        Path.Combine(dataFolder, "sent-settings.json"),
        Path.Combine(dataFolder, "sent-settings.copy.json"),
    ];

    /// <returns>Null if nothing was ever sent, or if no copy can be read.</returns>
    public KeptSettings? Read(out List<string> damaged)
    {
        damaged = [];
        KeptSettings? found = null;
        foreach (string path in _paths)
        {
            try
            {
                using Stream file = disk.OpenRead(path);
                KeptSettings? kept = JsonSerializer.Deserialize(file, KeptSettingsJson.Default.KeptSettings);
                if (kept is { Version: KeptSettings.NewestVersion } && kept.Checksum == ChecksumOf(kept))
                    found ??= kept;
                else
                    damaged.Add(path);
            }
            catch (FileNotFoundException)
            {
                // Nothing was sent, or the power failed between the two copies.
            }
            catch (Exception failure) when (failure is JsonException or IOException)
            {
                damaged.Add(path);
            }
        }
        return found;
    }

    /// <exception cref="IOException">The disk is full or read-only.</exception>
    public void Write(KeptSettings kept)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(
            kept with
            {
                Checksum = ChecksumOf(kept),
            },
            KeptSettingsJson.Default.KeptSettings
        );
        foreach (string path in _paths)
            disk.Replace(path, json);
    }

    private static string ChecksumOf(KeptSettings kept) =>
        Fingerprint.IdOf($"{kept.Own}\0{kept.Good}\0{kept.OnTrial}\0{kept.Tries}\0{kept.FailedShare:R}");
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(KeptSettings))]
internal sealed partial class KeptSettingsJson : JsonSerializerContext;
