using System.Globalization;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>What a Touchstone file's name, option line and keywords say about its numbers.</summary>
internal sealed class TouchstoneLayout(string path)
{
    private const int MostPorts = 4;

    private string _matrix = "full";
    private bool _rowsFirst;
    private bool _hasNamedOptions;

    public bool HasOptions { get; private set; }

    /// <summary>What is wrong with a line that begins like options. It is only a title if real options follow.</summary>
    public InputException? Misspelling { get; private set; }

    public double HertzPerUnit { get; private set; } = 1e9;

    public PairFormat Format { get; private set; } = PairFormat.MagnitudeDegrees;

    public int? Ports { get; set; } = PortsByName(path);

    public int? DeclaredPoints { get; private set; }

    /// <summary>Whether the lines that follow are network data, and not noise data, references or information.</summary>
    public bool IsInData { get; private set; } = true;

    public static int? PortsByName(string path) =>
        Path.GetExtension(path) is ['.', 's' or 'S', .. var digits, 'p' or 'P']
        && int.TryParse(digits, CultureInfo.InvariantCulture, out int ports)
            ? ports
            : null;

    public void ReadOptions(string text, int line)
    {
        // Only the first option line counts, as the specification says.
        if (_hasNamedOptions)
            return;
        string[] words = text.ToUpperInvariant().Split([' ', '\t', ';', ',', '#'], StringSplitOptions.RemoveEmptyEntries);
        words = Array.FindAll(words, word => char.IsLetter(word[0]));
        if (Array.Find(words, word => !IsOption(word)) is { } unknown)
        {
            HasOptions = false;
            Misspelling ??= new(
                $"{Wording.Quoted(unknown)} is not a Touchstone option. The line looks like '# GHz S RI R 50'.",
                path,
                line
            );
            return;
        }

        // A lone # asks for the defaults. A row of them, or one before a date, belongs to a title.
        (HasOptions, _hasNamedOptions) = (words.Length > 0 || text == "#", words.Length > 0);
        foreach (string word in words)
        {
            if (word is "Z" or "Y" or "H" or "G")
                throw new InputException(
                    $"the file holds {word} parameters, and S parameters are needed. Save it again as S.",
                    path,
                    line
                );
            HertzPerUnit = FrequencyUnit.HertzIn(word) ?? HertzPerUnit;
            Format = word switch
            {
                "RI" => PairFormat.RealImaginary,
                "MA" => PairFormat.MagnitudeDegrees,
                "DB" => PairFormat.DecibelsDegrees,
                _ => Format,
            };
        }
    }

    public void ReadKeyword(string text, int line)
    {
        string[] parts = text.ToLowerInvariant().TrimStart('[').Split(']', 2, StringSplitOptions.TrimEntries);
        string value = parts.ElementAtOrDefault(1) ?? "";
        if (!HasOptions && parts[0] != "version")
            return;
        IsInData = parts[0] == "network data";
        switch (parts[0])
        {
            case "number of ports":
                Ports = Count(value, line);
                break;
            case "number of frequencies":
                DeclaredPoints = Count(value, line);
                break;
            case "two-port data order":
                _rowsFirst = value == "12_21";
                break;
            case "matrix format":
                _matrix = value;
                break;
            case "mixed-mode order":
                throw new InputException("the file holds mixed-mode parameters. Save it again as single-ended S.", path, line);
        }
    }

    /// <summary>The parameters in the order of their numbers. In a half matrix, a pair of numbers fills two.</summary>
    public List<string[]> Slots()
    {
        if (Ports is not (>= 1 and <= MostPorts and int ports))
            throw new InputException($"the file has {Ports} ports, and from 1 to {MostPorts} can be read.", path);
        List<string[]> slots = [];
        for (int row = 1; row <= ports; row++)
        {
            for (int column = _matrix == "upper" ? row : 1; column <= (_matrix == "lower" ? row : ports); column++)
            {
                string name = $"S{row}{column}",
                    mirrored = $"S{column}{row}";
                slots.Add(_matrix != "full" && row != column ? [name, mirrored] : [ports == 2 && !_rowsFirst ? mirrored : name]);
            }
        }
        return slots;
    }

    private static bool IsOption(string word) =>
        FrequencyUnit.HertzIn(word) is not null
        || word is "RI" or "MA" or "DB" or "S" or "Z" or "Y" or "H" or "G" or "R" or ['R', >= '0' and <= '9', ..];

    private int Count(string value, int line) =>
        int.TryParse(value.Trim(';', ','), CultureInfo.InvariantCulture, out int count)
            ? count
            : throw new InputException($"{Wording.Quoted(value)} is not a whole number.", path, line);
}
