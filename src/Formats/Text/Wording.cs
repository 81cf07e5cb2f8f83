using System.Globalization;

namespace SnowRadar.Formats.Text;

/// <summary>The parts that error messages share.</summary>
public static class Wording
{
    private const int MaxQuotedLength = 60;

    /// <summary>A piece of the user's file, cut short and stripped of anything that a terminal would obey.</summary>
    public static string Quoted(string text)
    {
        string shown = text.Length > MaxQuotedLength ? text[..MaxQuotedLength] + "…" : text;
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }

    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    /// <summary>The candidate that <paramref name="word"/> is most likely a slip for, if any is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates) =>
        word.Length > MaxQuotedLength
            ? null
            : candidates
                .Where(candidate => candidate.Length <= MaxQuotedLength)
                .Select(candidate => (candidate, distance: Distance(word.ToLowerInvariant(), candidate.ToLowerInvariant())))
                .Where(match => match.distance <= (word.Length <= 4 ? 1 : 2))
                .OrderBy(match => match.distance)
                .Select(match => match.candidate)
                .FirstOrDefault();

    /// <summary>Levenshtein's distance, except that another or a missing unit suffix counts as two edits at most.</summary>
    private static int Distance(string first, string second)
    {
        int[] row = [.. Enumerable.Range(0, second.Length + 1)];
        for (int i = 1; i <= first.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= second.Length; j++)
            {
                int replaced = diagonal + (first[i - 1] == second[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }
        return Stem(first) == Stem(second) || first == Stem(second) || Stem(first) == second ? Math.Min(row[^1], 2) : row[^1];
    }

    private static string Stem(string key) => key.LastIndexOf('_') is > 0 and int last ? key[..last] : key;
}
