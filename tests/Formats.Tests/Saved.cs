using System.Text;

namespace SnowRadar.Formats.Tests;

/// <summary>The ways in which one text may lie on a disk.</summary>
internal static class Saved
{
    public static string[] Ways { get; } =
    [
        "plain",
        "bom",
        "utf16",
        "utf16 big-endian",
        "windows-1252",
        "crlf",
        "cr",
        "blank lines",
        "upper case",
        "lower case",
        "title",
    ];

    public static string As(this TempFolder folder, string way, string name, string text)
    {
        text = way switch
        {
            "crlf" => text.Replace("\n", "\r\n"),
            "cr" => text.Replace('\n', '\r'),
            "blank lines" => "\n" + text.Replace("\n", "\n \n"),
            "upper case" => text.ToUpperInvariant(),
            "lower case" => text.ToLowerInvariant(),
            "title" or "windows-1252" => "Glacier d'Argentière, February\n" + text,
            _ => text,
        };
        Encoding encoding = way switch
        {
            "bom" => Encoding.UTF8,
            "utf16" => Encoding.Unicode,
            "utf16 big-endian" => Encoding.BigEndianUnicode,
            "windows-1252" => Encoding.Latin1,
            _ => new UTF8Encoding(false),
        };
        File.WriteAllText(folder[name], text, encoding);
        return folder[name];
    }

    /// <summary>However the text is damaged, reading it ends with a result or with an error that names the file.</summary>
    public static void Fuzz(string name, string text, Action<string> read, int rounds = 1500)
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < Mutation.Rounds(rounds); round++)
        {
            // Writing over a file makes ext4 flush it.
            File.Delete(folder[name]);
            File.WriteAllBytes(folder[name], random.Mutate(Encoding.UTF8.GetBytes(text)));
            Exception failure = Record.Exception(() => read(folder[name]));
            Assert.True(failure is null or InputException { File: not null }, $"{failure}\n{File.ReadAllText(folder[name])}");
            refused += failure is null ? 0 : 1;
        }
        Assert.NotEqual(0, refused);
    }
}
