using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>
/// Reads CITIfile, in which each package declares its frequencies and arrays, and then gives the arrays in turn.
/// </summary>
internal sealed partial class CitiReader(string path, TraceSet traces)
{
    private const string Incomplete = "Was the file saved completely?";

    private readonly Queue<(string Name, string Format)> _declared = [];
    private readonly List<double> _frequenciesHz = [];
    private readonly List<(int Line, double[] Values)> _block = [];
    private string _package = "";
    private double? _points;
    private string? _inside;
    private int _line;

    public static bool Recognises(string text) => Start().IsMatch(text.AsSpan(0, Math.Min(text.Length, 65_536)));

    public void Read(string text)
    {
        bool hasBegun = false;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            _line++;
            string line = text[range].Split('!')[0].Trim(' ', '\t', ',', ';').ToUpperInvariant();
            hasBegun |= line.StartsWith("CITIFILE", StringComparison.Ordinal);
            if (hasBegun && line is not ([] or ['#', ..]))
                ReadLine(line);
        }
        EndPackage();
    }

    private void ReadLine(string line)
    {
        string[] words = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        switch (words)
        {
            case ["CITIFILE", ..]:
                EndPackage();
                break;
            case ["NAME", var name, ..]:
                _package = name;
                break;
            case ["VAR", var name, .., var count]:
                DeclareVariable(name, Number(count));
                break;
            case ["DATA", _, .., var format]:
                _declared.Enqueue((string.Concat(words[1..^1]), format));
                break;
            case ["SEG_LIST_BEGIN" or "VAR_LIST_BEGIN"]:
                _frequenciesHz.Clear();
                _inside = line;
                break;
            case ["SEG", var start, var stop, var count]:
                AddSegment(Number(start), Number(stop), Number(count));
                break;
            case ["BEGIN"] when _inside is null:
                _inside = line;
                break;
            case ["SEG_LIST_END" or "VAR_LIST_END"]:
                _inside = null;
                break;
            case ["END"]:
                EndBlock();
                break;
            case var _ when _inside == "VAR_LIST_BEGIN":
                _frequenciesHz.Add(Number(line));
                break;
            case var _ when _inside is not null:
                _block.Add((_line, [.. line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries).Select(Number)]));
                break;
        }
    }

    private void DeclareVariable(string name, double points)
    {
        if (name.StartsWith("FREQ", StringComparison.Ordinal))
            _points = points;
        else if (points > 1)
            throw Error($"the file sweeps {Wording.Quoted(name)}, and only a sweep of frequency alone can be read.");
    }

    private void AddSegment(double startHz, double stopHz, double points)
    {
        if (points < 1 || _frequenciesHz.Count + points > SweepBuilder.MostPoints)
            throw Error($"a sweep must have from 1 to {SweepBuilder.MostPoints} points.");
        for (int i = 0; i < points; i++)
            _frequenciesHz.Add(startHz + (stopHz - startHz) * i / Math.Max(1, points - 1));
    }

    private void EndBlock()
    {
        if (_inside != "BEGIN" || !_declared.TryDequeue(out (string Name, string Format) array))
            throw Error("this END closes no array that a DATA line declares.");
        if (_frequenciesHz.Count == 0)
            throw Error("the file lists no frequencies. Save it again as Touchstone.");
        if (_block.Count != _frequenciesHz.Count || _block.Count != (_points ?? _block.Count))
        {
            throw Error(
                $"{Wording.Quoted(array.Name)} has {_block.Count} points, but the file declares "
                    + $"{Wording.Number(_points ?? 0)} and lists {_frequenciesHz.Count} frequencies. {Incomplete}"
            );
        }
        AddTrace(array.Name, array.Format);
        _block.Clear();
        _inside = null;
    }

    private void AddTrace(string title, string formatName)
    {
        Match parameter = SParameter().Match(title);
        string? name = parameter.Groups[1].Success ? $"S{parameter.Groups[1]}{parameter.Groups[2]}" : null;
        string described = $"array {Wording.Quoted(title)}";
        PairFormat? format = formatName switch
        {
            "RI" => PairFormat.RealImaginary,
            "MAGANGLE" or "MA" => PairFormat.MagnitudeDegrees,
            "DBANGLE" or "DB" when _block[0].Values.Length == 2 => PairFormat.DecibelsDegrees,
            _ => null,
        };
        if (!parameter.Success || _package.StartsWith("CAL", StringComparison.Ordinal))
        {
            traces.Refuse(null, $"{described} is not a measured S-parameter. Save the file again as S.", _block[0].Line);
        }
        else if (format is null)
        {
            string cause = _block[0].Values.Length == 1 ? "has no phase, which a range profile needs" : "has an unknown format";
            traces.Refuse(name, $"{described}, in {Wording.Quoted(formatName)}, {cause}. Save it again as RI.", _block[0].Line);
        }
        else if (_block.FindIndex(point => point.Values.Length != 2) is >= 0 and int odd)
        {
            throw new InputException($"a point of {described} has two numbers, and this one does not.", path, _block[odd].Line);
        }
        else
        {
            double[] Part(int index) => [.. _block.Select(point => point.Values[index])];
            int[] lines = [.. _block.Select(point => point.Line)];
            string origin = $"{described} of package {Wording.Quoted(_package)}";
            traces.Add(new FileTrace(name, origin, [.. _frequenciesHz], lines, Part(0), Part(1), format.Value));
        }
    }

    /// <summary>The frequencies are kept, since a trace's memory may follow it without a list of its own.</summary>
    private void EndPackage()
    {
        if (_declared.TryPeek(out (string Name, string Format) array))
            throw Error($"the array {Wording.Quoted(array.Name)} is declared, but does not end. {Incomplete}");
        _points = null;
    }

    private double Number(string text) =>
        NumberText.TryParse(text, out double value) ? value : throw Error($"{Wording.Quoted(text)} is not a finite number.");

    private InputException Error(string cause) => new(cause, path, _line);

    [GeneratedRegex(@"^[ \t]*CITIFILE\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Multiline)]
    private static partial Regex Start();

    [GeneratedRegex(@"^S(?:[\[(]?([1-9]),?([1-9])[\])]?)?$")]
    private static partial Regex SParameter();
}
