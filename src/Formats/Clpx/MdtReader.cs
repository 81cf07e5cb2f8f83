using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Clpx;

/// <summary>Reads an .mdt file by its labels, since the layout is known only from an excerpt in the user guide.</summary>
public sealed partial class MdtReader
{
    private const int MaxMegabytes = 32;

    private readonly string _path;
    private readonly (int Number, string Text, string Squeezed)[] _lines;

    private MdtReader(string text, string path)
    {
        _path = path;
        _lines =
        [
            .. text.Split('\n')
                .Select((line, index) => (index + 1, line.Trim(), string.Concat(line.Where(char.IsLetter)).ToLowerInvariant()))
                .Where(line => line.Item2.Length > 0),
        ];
    }

    public static MdtFile Read(string path) => new MdtReader(TextFile.ReadNumbers(path, MaxMegabytes), path).Parse();

    private MdtFile Parse()
    {
        int average = Find("muellermatrixaveragedoverboth");
        if (average < 0)
            throw new InputException(
                _lines.Length == 0
                    ? "the file is empty."
                    : $"there is no '{MdtFile.AverageLabel}'. Was the file saved completely?",
                _path
            );
        if (
            _lines.Skip(average + 1).FirstOrDefault(line => line.Squeezed == _lines[average].Squeezed).Number is > 0 and int again
        )
            throw new InputException("a second measurement follows the first. Keep one to a file.", _path, again);

        double[]? frequencies = Numbers("centerfrequency", 3),
            geometry = Numbers("heightaboveground", 2),
            gate = Numbers("gatestartandstop", 2);
        return new MdtFile(Matrix(average))
        {
            Time = ReadTime(),
            Band = Text("frequencyband"),
            Frequencies = frequencies is null ? null : (frequencies[0], frequencies[1], frequencies[2]),
            Points = (int?)Numbers("numberfrequencypoints", 1)?[0],
            Spots = (int?)Numbers("numberofspatialsamples", 1)?[0],
            Comment = Text("commentsonthe"),
            HeightM = geometry?[0] > 0 ? geometry[0] : null,
            IncidenceDeg = geometry?[1],
            Gate = gate is null ? null : (gate[0], gate[1]),
            Spectrum =
            [
                .. _lines
                    .Index()
                    .Where(line => line.Item.Squeezed == "freqno")
                    .Select(line => (NumberOf(line.Item.Text), Matrix(line.Index))),
            ],
            Summary = Numbers("sigvvsighh", 7),
        };
    }

    private static int NumberOf(string label) =>
        int.TryParse(string.Concat(label.Where(char.IsAsciiDigit)), out int number) ? number : 0;

    private int Find(string label) => Array.FindIndex(_lines, line => line.Squeezed.StartsWith(label, StringComparison.Ordinal));

    private string AfterLabel(int index) => _lines[index].Text.Split(':', 2) is [_, var rest] ? rest.Trim() : "";

    private string? Text(string label) =>
        Find(label) is >= 0 and int index
            ? AfterLabel(index) is { Length: > 0 } rest
                ? rest
                : _lines.ElementAtOrDefault(index + 1).Text is [.., not ':'] next
                    ? next
                    : null
            : null;

    private double[]? Numbers(string label, int count) => Find(label) is >= 0 and int index ? NumbersAfter(index, count) : null;

    private double[][] Matrix(int index) => [.. NumbersAfter(index, 16).Chunk(4)];

    private double[] NumbersAfter(int index, int count)
    {
        List<double> numbers = [];
        for (int line = index; line < _lines.Length && numbers.Count < count; line++)
        {
            foreach (
                string word in Separator()
                    .Split(line == index ? AfterLabel(index) : _lines[line].Text)
                    .Where(word => word.Length > 0)
            )
            {
                numbers.Add(
                    NumberText.TryParse(word, out double value)
                        ? value
                        : throw new InputException(
                            $"{Wording.Quoted(word)} is not a finite number, "
                                + $"and {Wording.Quoted(_lines[index].Text)} needs {count}.",
                            _path,
                            _lines[line].Number
                        )
                );
            }
        }
        return numbers.Count == count
            ? [.. numbers]
            : throw new InputException(
                $"{Wording.Quoted(_lines[index].Text)} needs {count} numbers, and has {numbers.Count}. "
                    + "Was the file saved completely?",
                _path,
                _lines[index].Number
            );
    }

    private DateTimeOffset? ReadTime()
    {
        if (Find("timeofmeasurement") is not (>= 0 and int index))
            return null;
        string text = AfterLabel(index).Replace("Date:", " ", StringComparison.OrdinalIgnoreCase).Replace(';', ' ');
        return TimeText.TryParse(text, out DateTimeOffset time, out string problem)
            ? time
            : throw new InputException(problem, _path, _lines[index].Number);
    }

    // Fortran runs a negative number into the one before it.
    [GeneratedRegex(@",?[\s;]+|(?<=[0-9])(?=-)|(?<=\.[0-9EeDd+-]+),")]
    private static partial Regex Separator();
}
