using System.Text;
using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Settings;

/// <summary>
/// Rewrites what people type but TOML forbids, where it has one meaning: Windows paths in double quotes, decimal commas,
/// Fortran exponents, TRUE, dates in other spellings, no-break spaces, and a title with no #. Lines keep their numbers.
/// </summary>
internal sealed partial class TomlHabits(string text, string path)
{
    public const int MaxDepth = 16;

    private readonly StringBuilder _toml = new(text.Length + 16);
    private int _at;
    private int _depth;

    public static string Straighten(string text, string path) => new TomlHabits(text, path).Straighten();

    private string Straighten()
    {
        Match title = Title().Match(text);
        _toml.Append('\n', title.ValueSpan.Count('\n'));
        _at = title.Length;
        while (_at < text.Length)
        {
            ReadOnlySpan<char> rest = text.AsSpan(_at);
            if (rest.StartsWith("\"\"\"") || rest.StartsWith("'''"))
                Copy(MultilineLength(rest));
            else if (rest[0] == '"')
                CopyQuoted(rest);
            else if (rest[0] == '\'')
                Copy(Math.Min(LengthUpTo(rest[1..], "'\n") + 2, rest.Length));
            else if (rest[0] == '#')
                Copy(LengthUpTo(rest, "\n"));
            else if (rest[0] == '=' && _depth == 0)
                CopyAssignment(rest);
            else
                CopyOther(rest);
        }
        return _toml.ToString();
    }

    private void CopyAssignment(ReadOnlySpan<char> rest)
    {
        Copy(1);
        ReadOnlySpan<char> bare = rest.Slice(1, LengthUpTo(rest[1..], "#\n\"'[{"));
        string value = bare.Trim().ToString();
        if (ThousandsOrDecimal().IsMatch(value))
        {
            throw Error(
                $"the comma in {value} could mark decimals or thousands. "
                    + $"Write {value.Replace(',', '.')} or {value.Replace(",", "")}."
            );
        }

        string? straight = null;
        if (NumberText.TryParse(value, out double number))
            straight = number.ToString("R", System.Globalization.CultureInfo.InvariantCulture);
        else if (bool.TryParse(value, out bool truth))
            straight = truth ? "true" : "false";
        else if (DateLike().IsMatch(value))
            straight = SettingsFile.Quote(value);
        if (straight is null || !value.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return;
        _toml.Append(straight).Append(' ');
        _at += bare.Length;
    }

    private void CopyOther(ReadOnlySpan<char> rest)
    {
        if (rest[0] is '[' or '{' && ++_depth > MaxDepth)
            throw Error($"lists are nested more than {MaxDepth} deep.");
        if (rest[0] is ']' or '}')
            _depth = Math.Max(0, _depth - 1);
        if (rest[0] == '[' && ListWithDecimalCommas().IsMatch(rest))
            throw Error("this list seems to use decimal commas. In a list, commas separate numbers: write 20.5, not 20,5.");
        if (rest[0] is '“' or '”' or '„' or '‘' or '’')
            throw Error("use straight quotes (\"), not a word processor's curly ones.");

        _toml.Append(
            rest switch
            {
                ['d' or 'D', '+' or '-' or (>= '0' and <= '9'), ..] when _depth > 0 && FollowsDecimalNumber() => 'e',
                ['\u00A0' or '\u202F', ..] => ' ',
                _ => rest[0],
            }
        );
        _at++;
    }

    private bool FollowsDecimalNumber() =>
        text.AsSpan(0, _at).LastIndexOfAnyExceptInRange('0', '9') is > 0 and int point
        && point < _at - 1
        && text[point] == '.'
        && char.IsAsciiDigit(text[point - 1]);

    /// <summary>A string that is not valid TOML as it stands takes its backslashes literally.</summary>
    private void CopyQuoted(ReadOnlySpan<char> rest)
    {
        foreach (ValueMatch valid in ValidQuoted().EnumerateMatches(rest))
        {
            Copy(valid.Length);
            return;
        }
        int length = LengthUpTo(rest[1..], "\"\n");
        if (length + 1 == rest.Length || rest[length + 1] != '"')
            throw Error("the closing quote (\") is missing.");
        _toml.Append(SettingsFile.Quote(rest.Slice(1, length).ToString()));
        _at += length + 2;
    }

    private static int MultilineLength(ReadOnlySpan<char> rest)
    {
        for (int i = 3; i < rest.Length; i++)
        {
            if (rest[0] == '"' && rest[i] == '\\')
                i++;
            else if (rest[i..].StartsWith(rest[..3]))
                return rest[i..].IndexOfAnyExcept(rest[0]) is >= 0 and int run ? i + run : rest.Length;
        }
        return rest.Length;
    }

    private static int LengthUpTo(ReadOnlySpan<char> rest, string stops) =>
        rest.IndexOfAny(stops) is >= 0 and int end ? end : rest.Length;

    private void Copy(int length)
    {
        _toml.Append(text, _at, length);
        _at += length;
    }

    private InputException Error(string cause) => new(cause, path, text.AsSpan(0, _at).Count('\n') + 1);

    [GeneratedRegex("""^"(?>[^"\\\n]+|\\[btnfr"\\]|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8})*"{1}""")]
    private static partial Regex ValidQuoted();

    /// <summary>The lines above the version or the first table, if none looks like an attempt at a setting.</summary>
    [GeneratedRegex(
        @"^(?>[ \t]*(#[^\n]*|[^\s#=\[](?![a-z_]*[ \t]*:)[^\n=]*)?\n)*(?=[ \t]*(\[|(?i:version)))",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex Title();

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsOrDecimal();

    [GeneratedRegex(@"^\[\s*-?[0-9]+,[0-9]+((, +|; *)-?[0-9]+,[0-9]+)+\s*\]")]
    private static partial Regex ListWithDecimalCommas();

    [GeneratedRegex("^([0-9]{1,4}[-/. ]([0-9]{1,2}|[A-Za-z]{3,9})[-/. ][0-9]{1,4}([ Tt]|$)|[0-9]{1,2}:[0-9]{2})")]
    private static partial Regex DateLike();
}
