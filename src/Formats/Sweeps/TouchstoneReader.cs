using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>Reads Touchstone 1.x and 2.x. It works on bytes, since parsing is most of the time that a campaign takes.</summary>
internal sealed partial class TouchstoneReader(string path)
{
    private const int MostValues = 33;
    private const int NoiseValues = 5;
    private const int MaxHeaderBytes = 4096;

    private readonly TouchstoneLayout _layout = new(path);
    private readonly double[] _values = new double[MostValues];
    private int[] _slotOf = [];
    private int _perPoint;
    private SweepBuilder? _sweep;
    private int _count;
    private int _line;
    private int _pointLine;
    private bool _isInNoise;

    public static bool Recognises(ReadOnlySpan<byte> text, string path) =>
        TouchstoneLayout.PortsByName(path) is not null
        || path.EndsWith(".ts", StringComparison.OrdinalIgnoreCase)
        || OptionLine().IsMatch(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 16 * MaxHeaderBytes)]));

    public SweepData Read(ReadOnlySpan<byte> text)
    {
        int lines = text.Count((byte)'\n') + text.Count((byte)'\r') + 1;
        ReadOnlySpan<byte> rest = text;
        while (!rest.IsEmpty)
        {
            _line++;
            int end = rest.IndexOfAny((byte)'\n', (byte)'\r');
            ReadOnlySpan<byte> line = end < 0 ? rest : rest[..end];
            rest = end < 0 ? [] : rest[(end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
            if (line.IndexOf((byte)'!') is >= 0 and int comment)
                line = line[..comment];
            ReadLine(line.Trim(" \t;,"u8), lines);
        }

        if (!_layout.HasOptions)
        {
            throw _layout.Misspelling
                ?? new InputException(
                    text.Trim(" \t\r\n"u8).IsEmpty
                        ? "the file is empty."
                        : "there is no option line such as '# GHz S RI R 50', so the unit and the format are unknown.",
                    path
                );
        }
        if (_count > 0)
            throw WrongCount("Was the file saved completely?");
        if (_sweep is null)
            throw new InputException("the file has no data.", path);
        if (_layout.DeclaredPoints is { } declared && declared != _sweep.Points)
            throw new InputException(
                $"the file declares {declared} frequencies but holds {_sweep.Points}. Was it saved completely?",
                path
            );
        return _sweep.Build();
    }

    private void ReadLine(ReadOnlySpan<byte> line, int lines)
    {
        if (line.IsEmpty)
            return;
        if (line[0] is (byte)'#' or (byte)'[')
        {
            string text = Encoding.UTF8.GetString(line[..Math.Min(line.Length, MaxHeaderBytes)]);
            if (line[0] == '[')
                _layout.ReadKeyword(text, _line);
            else if (_sweep is null)
                _layout.ReadOptions(text, _line);
            return;
        }

        // Whatever stands above the option line is a title.
        if (!_layout.HasOptions || !_layout.IsInData || _isInNoise)
            return;
        if (_count == 0)
            _pointLine = _line;
        ReadNumbers(line);
        _sweep ??= Begin(lines);
        double frequencyHz = _values[0] * _layout.HertzPerUnit;
        if (
            _layout.Ports == 2
            && _count == NoiseValues
            && _sweep.Points > 0
            && frequencyHz <= _sweep.LastFrequencyHz
            && IsNoiseFigure()
        )
            (_isInNoise, _count) = (true, 0);
        if (_count > _perPoint)
            throw WrongCount("Does the number in the file's extension match its ports?");
        if (_count < _perPoint)
            return;

        _sweep.BeginPoint(frequencyHz, _pointLine);
        for (int i = 0; i < _slotOf.Length; i++)
            _sweep.Add(i, _values[1 + 2 * _slotOf[i]], _values[2 + 2 * _slotOf[i]], _layout.Format);
        _count = 0;
    }

    /// <summary>Tells the start of a noise block from a short line in a sweep whose frequencies fall.</summary>
    private bool IsNoiseFigure() => _values[1] >= 0 && _values[2] is >= 0 and <= 1 && _values[4] >= 0 && !_sweep!.IsFalling;

    private SweepBuilder Begin(int lines)
    {
        _layout.Ports ??= _count switch
        {
            3 => 1,
            9 => 2,
            _ => throw new InputException("the number of ports is unknown. End the file's name in .s1p to .s4p.", path, _line),
        };
        List<string[]> slots = _layout.Slots();
        string[] names = [.. slots.SelectMany(slot => slot).Order(StringComparer.Ordinal)];
        _slotOf = [.. names.Select(name => slots.FindIndex(slot => slot.Contains(name)))];
        _perPoint = 1 + 2 * slots.Count;
        return new SweepBuilder(path, names, lines);
    }

    private void ReadNumbers(ReadOnlySpan<byte> line)
    {
        bool decimalComma =
            line.Contains((byte)',') && !line.Contains((byte)'.') && line.ContainsAny(" \t;"u8) && line.IndexOf(", "u8) < 0;
        int at = 0;
        while (at < line.Length)
        {
            if (IsSeparator(line[at]))
            {
                at++;
                continue;
            }
            if (_count == MostValues)
                throw WrongCount("Is this a Touchstone file?");
            int length = NumberText.Read(line[at..], decimalComma, out _values[_count++]);
            if (length == 0 || (at + length < line.Length && !IsSeparator(line[at + length])))
                throw NotANumber(line[at..]);
            at += length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSeparator(byte letter) => letter is (byte)' ' or (byte)'\t' or (byte)',' or (byte)';';

    private InputException NotANumber(ReadOnlySpan<byte> rest)
    {
        int end = rest.IndexOfAny(" \t;"u8);
        string word = Encoding.UTF8.GetString(rest[..Math.Min(end < 0 ? rest.Length : end, MaxHeaderBytes)]);
        return new InputException($"{Wording.Quoted(word)} is not a finite number.", path, _line);
    }

    private InputException WrongCount(string hint) =>
        new(
            _perPoint == 0
                ? $"the line has too many numbers. {hint}"
                : $"a point of a {_layout.Ports}-port file has {_perPoint} numbers, and this one does not. {hint}",
            path,
            _pointLine
        );

    [GeneratedRegex(
        @"(^|[\r\n])[ \t]*#[ \t]*[kmg]?hz[ \t]+[szyhg][ \t]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OptionLine();
}
