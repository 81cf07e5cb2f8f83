using System.Buffers;

namespace SnowRadar.Formats.Text;

/// <summary>A file that ends inside its last number still parses: 5.02E-03 becomes 5.02.</summary>
internal static class Truncation
{
    private const int ComparedLines = 3;

    // People type fewer digits than this, and not always as many.
    private const int MachineDigits = 5;

    private static readonly SearchValues<byte> DigitsAndExponent = SearchValues.Create("0123456789+-EeDd"u8);

    /// <summary>Refuses a last line with no ending, whose last number is shorter than a program wrote those above it.</summary>
    public static void Refuse(ReadOnlySpan<byte> text, string path)
    {
        ReadOnlySpan<byte> rest = text;
        if (rest.IsEmpty || rest[^1] <= ' ')
            return;
        int last = TakeLastDecimals(ref rest),
            usual = TakeLastDecimals(ref rest);
        if (usual < MachineDigits || last >= usual || last < 0)
            return;
        for (int line = 1; line < ComparedLines; line++)
        {
            if (TakeLastDecimals(ref rest) != usual)
                return;
        }

        throw new InputException(
            "the file ends inside a number. Was it saved completely? If so, end its last line.",
            path,
            text.Count((byte)'\n') + 1
        );
    }

    /// <summary>Takes the last line off.</summary>
    /// <returns>The characters after the decimal mark of its last number, or −1 if it does not end in a number.</returns>
    private static int TakeLastDecimals(ref ReadOnlySpan<byte> text)
    {
        text = text.TrimEnd(" \t\r\n"u8);
        ReadOnlySpan<byte> line = text[(text.LastIndexOfAny("\r\n"u8) + 1)..];
        text = text[..^line.Length];
        int before = line.LastIndexOfAnyExcept(DigitsAndExponent);
        ReadOnlySpan<byte> tail = line[(before + 1)..];
        if (before < 0 || line[before] > ';')
            return -1;
        return line[before] == '.' || (line[before] == ',' && !line.Contains((byte)'.')) ? tail.Length : 0;
    }
}
