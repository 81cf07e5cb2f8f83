using System.Globalization;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>What a Touchstone file's name, option line and keywords say about its numbers.</summary>
internal sealed class TouchstoneLayout(string path)
{
    private const int MostPorts = 4;

    private string _matrix = "full";
    private bool _rowsFirst;

    public bool HasOptions { get; private set; }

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
        if (HasOptions) return;
        HasOptions = true;
        string[] words = text.ToUpperInvariant().Split([' ', '\t', ';', ',', '#'], StringSplitOptions.RemoveEmptyEntries);
        foreach (string word in words.Where(word => char.IsLetter(word[0])))
        {
            if (SweepBuilder.HertzIn(word) is { } hertz) HertzPerUnit = hertz;
            else if (word is "RI" or "MA" or "DB")
                Format = word switch { "RI" => PairFormat.RealImaginary, "MA" => PairFormat.MagnitudeDegrees, _ => PairFormat.DecibelsDegrees };
            else if (word is "Z" or "Y" or "H" or "G")
                throw new InputException(
                    $"the file holds {word} parameters, and S parameters are needed. Save it again as S.", path, line);
            else if (word is not ("S" or "R" or ['R', >= '0' and <= '9', ..]))
                throw new InputException(
                    $"{Wording.Quoted(word)} is not a Touchstone option. The line looks like '# GHz S RI R 50'.", path, line);
        }
    }

    public void ReadKeyword(string text, int line)
    {
        string[] parts = text.ToLowerInvariant().TrimStart('[').Split(']', 2, StringSplitOptions.TrimEntries);
        string value = parts.ElementAtOrDefault(1) ?? "";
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
                string name = $"S{row}{column}", mirrored = $"S{column}{row}";
                slots.Add(_matrix != "full" && row != column ? [name, mirrored] : [ports == 2 && !_rowsFirst ? mirrored : name]);
            }
        }
        return slots;
    }

    private int Count(string value, int line) => int.TryParse(value.Trim(';', ','), CultureInfo.InvariantCulture, out int count)
        ? count
        : throw new InputException($"{Wording.Quoted(value)} is not a whole number.", path, line);
}
