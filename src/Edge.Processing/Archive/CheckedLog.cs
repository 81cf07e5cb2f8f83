using System.Globalization;
using System.Text;

namespace SnowRadar.Edge.Archive;

/// <summary>A text file that grows by lines of fields. Each has a checksum and a version, so damage costs only its own line.</summary>
internal sealed class CheckedLog(string path, IDisk disk)
{
    private const string Version = "1";
    private const int ChecksumLength = 8;

    /// <summary>The sound lines. A file that cannot be read has none.</summary>
    public IEnumerable<string[]> Read()
    {
        using StreamReader? file = Try(() => new StreamReader(disk.OpenRead(path), Encoding.UTF8, false, 1 << 16));
        while (file is not null && Try(file.ReadLine) is { } line)
        {
            if (
                line.Length > ChecksumLength
                && line[ChecksumLength..] is var rest
                && line == ChecksumOf(rest) + rest
                && rest.Split('\t') is ["", Version, .. var fields]
            )
                yield return fields;
        }
    }

    /// <exception cref="IOException">The disk is full or read-only.</exception>
    public void Append(IEnumerable<string[]> lines) => disk.Append(path, Encode(lines));

    /// <exception cref="IOException">The disk is full or read-only.</exception>
    public void Replace(IEnumerable<string[]> lines) => disk.Replace(path, Encode(lines));

    // The line break comes first, so that a line which a power cut tore does not take the next with it.
    private static byte[] Encode(IEnumerable<string[]> lines) =>
        Encoding.UTF8.GetBytes(
            string.Concat(
                lines.Select(fields => $"\t{Version}\t{string.Join('\t', fields)}").Select(rest => $"\n{ChecksumOf(rest)}{rest}")
            )
        );

    private static string ChecksumOf(string text) =>
        Crc32C.Of(Encoding.UTF8.GetBytes(text)).ToString("x8", CultureInfo.InvariantCulture);

    private static T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (IOException)
        {
            return null;
        }
    }
}
