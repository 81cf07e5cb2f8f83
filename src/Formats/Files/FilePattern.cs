using System.IO.Enumeration;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Files;

/// <summary>
/// Finds files by a path that may have been written on another system, with backslashes or in other letter case.
/// </summary>
internal static class FilePattern
{
    private const int MaxMatches = 100_000;

    private static readonly char[] Wildcards = ['*', '?'];

    /// <summary>The full path, spelled as on disk as far as it exists.</summary>
    public static string Resolve(string path, string folder)
    {
        string full = FullPath(path, folder);
        if (Path.Exists(full))
            return full;

        string found = Path.GetPathRoot(full)!;
        foreach (string name in Names(full[found.Length..]))
            found = Matching(found, name, wildcards: false) is [string only] ? only : Path.Join(found, name);
        return found;
    }

    /// <summary>The files that match <c>*</c> and <c>?</c> in any part of the path, with spot2 before spot10.</summary>
    public static List<string> Expand(string pattern, string folder)
    {
        string full = FullPath(pattern, folder);
        if (File.Exists(full))
            return [full];

        // The folder that the pattern is relative to is taken as it is, even if its name holds a wildcard.
        string start = full.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal)
            ? folder
            : Path.GetPathRoot(full)!;
        List<string> found = [start];
        foreach (string name in Names(full[start.Length..]))
        {
            found = [.. found.SelectMany(parent => Matching(parent, name, name.IndexOfAny(Wildcards) >= 0)).Take(MaxMatches + 1)];
            if (found.Count > MaxMatches)
                throw new InputException($"{Wording.Quoted(pattern)} matches more than {MaxMatches} files.");
        }
        found.RemoveAll(path => !File.Exists(path));
        found.Sort(CompareNaturally);
        return found;
    }

    private static string FullPath(string path, string folder)
    {
        path = path.Replace('\\', '/');
        return path.StartsWith("~/", StringComparison.Ordinal)
            ? Path.GetFullPath(Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), path[2..]))
            : Path.GetFullPath(path, folder);
    }

    private static string[] Names(string path) => path.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);

    private static List<string> Matching(string folder, string name, bool wildcards)
    {
        if (!wildcards && Path.Exists(Path.Join(folder, name)))
            return [Path.Join(folder, name)];
        if (!Directory.Exists(folder))
            return [];

        // Hidden files are skipped, as in a shell: macOS leaves a "._" twin beside every file on a memory stick.
        var options = new EnumerationOptions { AttributesToSkip = 0 };
        return
        [
            .. Directory
                .EnumerateFileSystemEntries(folder, "*", options)
                .Where(entry =>
                {
                    ReadOnlySpan<char> entryName = Path.GetFileName(entry.AsSpan());
                    return wildcards
                        ? (entryName[0] != '.' || name[0] == '.') && FileSystemName.MatchesSimpleExpression(name, entryName)
                        : entryName.Equals(name, StringComparison.OrdinalIgnoreCase);
                }),
        ];
    }

    private static int CompareNaturally(string first, string second)
    {
        ReadOnlySpan<char> left = first,
            right = second;
        while (!left.IsEmpty && !right.IsEmpty)
        {
            int order;
            if (char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]))
            {
                ReadOnlySpan<char> leftNumber = TakeNumber(ref left),
                    rightNumber = TakeNumber(ref right);
                order =
                    leftNumber.Length != rightNumber.Length
                        ? leftNumber.Length - rightNumber.Length
                        : leftNumber.SequenceCompareTo(rightNumber);
            }
            else
            {
                order = char.ToLowerInvariant(left[0]) - char.ToLowerInvariant(right[0]);
                left = left[1..];
                right = right[1..];
            }
            if (order != 0)
                return order;
        }
        return left.Length != right.Length ? left.Length - right.Length : string.CompareOrdinal(first, second);
    }

    private static ReadOnlySpan<char> TakeNumber(scoped ref ReadOnlySpan<char> text)
    {
        int length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : text.Length;
        ReadOnlySpan<char> number = text[..length].TrimStart('0');
        text = text[length..];
        return number;
    }
}
