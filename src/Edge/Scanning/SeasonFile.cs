using System.Text.Json;
using System.Text.Json.Serialization;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Reporting;
using SnowRadar.Edge.Seasons;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Messages;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SnowRadar.Edge.Scanning;

/// <summary>Keeps the <see cref="SeasonState"/> across restarts. Losing it costs an event and a new chain, never the scanning.</summary>
/// <remarks>
/// The file is a checksum of the rest, a version, and JSON. Two files are written in turn, so that damage to one costs a scan of
/// memory, which the phase bridges like any other gap.
/// </remarks>
internal sealed class SeasonFile(string dataFolder, IDisk disk, Journal journal)
{
    private const int Version = 1,
        HeadBytes = 16;

    private long _turn;
    private bool _isFailing;

    /// <exception cref="InputException">A newer version of the program wrote it.</exception>
    public SeasonState Load()
    {
        List<string> damage = [];
        (long Turn, SeasonState State)[] found = [.. Enumerable.Range(0, 2).SelectMany(turn => Read(PathOf(turn), damage))];
        if (found.Length > 0)
        {
            (_turn, SeasonState state) = found.MaxBy(each => each.Turn);
            return state;
        }

        if (damage.Count > 0)
            journal.Say(Severity.Warning, "season_lost", $"{damage[0]} Wet snow and water are followed anew from here.");
        return new SeasonState();
    }

    public void Save(SeasonState state)
    {
        byte[] bytes = [.. new byte[HeadBytes], .. JsonSerializer.SerializeToUtf8Bytes(state, SeasonJson.Default.SeasonState)];
        WriteInt32LittleEndian(bytes.AsSpan(4), Version);
        WriteInt64LittleEndian(bytes.AsSpan(8), _turn + 1);
        WriteUInt32LittleEndian(bytes, Crc32C.Of(bytes.AsSpan(4)));
        string path = PathOf(_turn + 1);
        try
        {
            disk.Replace(path, bytes);
            (_turn, _isFailing) = (_turn + 1, false);
        }
        catch (IOException failure)
        {
            if (!_isFailing)
                journal.Fault("disk", "season_not_saved", $"{path} cannot be written. {failure.Message}");
            _isFailing = true;
        }
    }

    private string PathOf(long turn) => Path.Combine(dataFolder, turn % 2 == 0 ? "season-a.state" : "season-b.state");

    private (long, SeasonState)[] Read(string path, List<string> damage)
    {
        try
        {
            using var content = new MemoryStream();
            using (Stream file = disk.OpenRead(path))
                file.CopyTo(content);
            ReadOnlySpan<byte> bytes = content.GetBuffer().AsSpan(0, (int)content.Length);
            if (bytes.Length < HeadBytes || ReadUInt32LittleEndian(bytes) != Crc32C.Of(bytes[4..]))
                throw new InvalidDataException("Its checksum is wrong.");
            if (ReadInt32LittleEndian(bytes[4..]) > Version)
                throw new InputException("the file was written by a newer snowradar. Update the program.", path);
            return
            [
                (
                    ReadInt64LittleEndian(bytes[8..]),
                    JsonSerializer.Deserialize(bytes[HeadBytes..], SeasonJson.Default.SeasonState)!
                ),
            ];
        }
        catch (FileNotFoundException)
        {
            return [];
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or JsonException)
        {
            damage.Add($"{path} cannot be read. {failure.Message}");
            return [];
        }
    }
}

/// <summary>A sweep as the archive has it, in base 64.</summary>
internal sealed class SweepConverter : JsonConverter<Sweep>
{
    public override Sweep Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        SweepCodec.Decode(reader.GetBytesFromBase64()).Single();

    public override void Write(Utf8JsonWriter writer, Sweep value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(SweepCodec.Encode([value]));
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, Converters = [typeof(SweepConverter)])]
[JsonSerializable(typeof(SeasonState))]
internal sealed partial class SeasonJson : JsonSerializerContext;
