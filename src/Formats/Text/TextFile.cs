using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SnowRadar.Formats.Text;

/// <summary>Opens a text file however it was saved: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending.</summary>
internal static class TextFile
{
    public const int Megabyte = 1024 * 1024;

    private const int WindowsWesternCodePage = 1252;
    private const int SampleBytes = 512;
    private const byte DosEndOfFile = 0x1A;

    /// <summary>The whole text, with every line ending turned into a line feed.</summary>
    public static string ReadText(string path, int maxMegabytes) =>
        WithLineFeeds(Read(path, maxMegabytes, Encoding.UTF8.GetString));

    /// <summary>The same for a file of numbers, which must not end inside one.</summary>
    public static string ReadNumbers(string path, int maxMegabytes) =>
        Read(
            path,
            maxMegabytes,
            utf8 =>
            {
                Truncation.Refuse(utf8, path);
                return WithLineFeeds(Encoding.UTF8.GetString(utf8));
            }
        );

    public static string WithLineFeeds(string text) => text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');

    /// <param name="parse">Is lent the whole text, as UTF-8 without a byte-order mark.</param>
    public static T Read<T>(string path, int maxMegabytes, Func<ReadOnlySpan<byte>, T> parse)
    {
        ArraySegment<byte> bytes = ReadIntoRented(path, maxMegabytes);
        T parsed = parse(ToUtf8(bytes, path).Span);
        ArrayPool<byte>.Shared.Return(bytes.Array!);
        return parsed;
    }

    private static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes, string path)
    {
        RefuseKnownBinary(bytes.Span, path);
        if (WideEncodingOf(bytes.Span) is { } wide)
            bytes = Encoding.UTF8.GetBytes(wide.GetString(bytes.Span));
        if (bytes.Span.StartsWith(Encoding.UTF8.Preamble))
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        if (!Utf8.IsValid(bytes.Span))
        {
            Encoding windows = CodePagesEncodingProvider.Instance.GetEncoding(WindowsWesternCodePage)!;
            bytes = Encoding.UTF8.GetBytes(windows.GetString(bytes.Span));
        }

        int zero = bytes.Span.IndexOf((byte)0);
        if (zero >= 0)
        {
            int line = bytes.Span[..zero].Count((byte)'\n') + 1;
            throw new InputException(
                "there are zero bytes here: the file is not text, or it was not saved completely.",
                path,
                line
            );
        }
        return bytes.TrimEnd(DosEndOfFile);
    }

    private static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                _ when Directory.Exists(path) => "this is a folder, and a file is needed.",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file.",
                UnauthorizedAccessException => "you have no permission to read this file.",
                _ => failure.Message,
            };
            throw new InputException(cause, path, inner: failure);
        }
    }

    private static ArraySegment<byte> ReadIntoRented(string path, int maxMegabytes)
    {
        using FileStream stream = Open(path);
        long limit = (long)maxMegabytes * Megabyte;
        long expected = stream.CanSeek ? stream.Length : 0;
        if (expected > limit)
            throw TooLarge();

        // Pipes and devices have no length, so read until the end or the limit.
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)Math.Max(expected + 1, 4096));
        int filled = 0;
        while (true)
        {
            filled += stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
            if (filled > limit)
                throw TooLarge();
            if (filled < buffer.Length)
                return new ArraySegment<byte>(buffer, 0, filled);
            byte[] larger = ArrayPool<byte>.Shared.Rent(2 * buffer.Length);
            buffer.CopyTo(larger, 0);
            buffer = larger;
        }

        InputException TooLarge() =>
            new(string.Create(CultureInfo.InvariantCulture, $"the file is larger than the limit of {maxMegabytes} MB."), path);
    }

    private static void RefuseKnownBinary(ReadOnlySpan<byte> bytes, string path)
    {
        if (bytes.StartsWith("PK\x03\x04"u8) || bytes.StartsWith<byte>([0xD0, 0xCF, 0x11, 0xE0]))
            throw new InputException("this is a workbook or a zip archive, not text. Save it as CSV, or unpack it.", path);
        if (bytes.StartsWith<byte>([0x1F, 0x8B]))
            throw new InputException("this file is compressed with gzip. Unpack it.", path);
    }

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes)
    {
        if (bytes.StartsWith<byte>([0xFF, 0xFE, 0, 0]))
            return Encoding.UTF32;
        if (bytes.StartsWith<byte>([0, 0, 0xFE, 0xFF]))
            return new UTF32Encoding(bigEndian: true, byteOrderMark: true);
        if (bytes.StartsWith<byte>([0xFF, 0xFE]))
            return Encoding.Unicode;
        if (bytes.StartsWith<byte>([0xFE, 0xFF]))
            return Encoding.BigEndianUnicode;

        // Without a mark, UTF-16 shows as a zero in every second byte.
        ReadOnlySpan<byte> sample = bytes[..Math.Min(bytes.Length, SampleBytes)];
        if (!sample.Contains((byte)0))
            return null;
        int evenZeros = 0,
            oddZeros = 0;
        for (int i = 0; i + 1 < sample.Length; i += 2)
        {
            if (sample[i] == 0 && sample[i + 1] != 0)
                evenZeros++;
            if (sample[i] != 0 && sample[i + 1] == 0)
                oddZeros++;
        }
        return oddZeros > sample.Length / 4 ? Encoding.Unicode
            : evenZeros > sample.Length / 4 ? Encoding.BigEndianUnicode
            : null;
    }
}
