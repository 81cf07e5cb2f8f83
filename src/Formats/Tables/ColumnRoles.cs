using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>Hands out a table's columns, each for one role at most, and remembers what became of each.</summary>
internal sealed class ColumnRoles
{
    private const int MostWildcards = 6;

    private readonly string[] _titles;
    private readonly HashSet<int> _renamed = [];
    private readonly HashSet<int> _taken = [];

    public ColumnRoles(DataTable table, TableOptions options)
    {
        (Table, Options, _titles) = (table, options, [.. table.Header?.Cells ?? []]);
        foreach ((string name, string heading) in options.Renamings)
            Rename(name, heading);
        Names = Array.ConvertAll(_titles, title => new ColumnName(title));
    }

    public DataTable Table { get; }

    public TableOptions Options { get; }

    public IReadOnlyList<ColumnName> Names { get; }

    /// <summary>A sentence for each role that was given.</summary>
    public List<string> Notes { get; } = [];

    public IEnumerable<int> Free => Enumerable.Range(0, _titles.Length).Where(column => !_taken.Contains(column));

    /// <summary>The heading that is read, which is the user's if there is one.</summary>
    public string Title(int column) => _titles[column];

    public bool IsRenamed(int column) => _renamed.Contains(column);

    public string Quoted(int column) =>
        Table.Header![column] is { Length: > 0 } own ? Wording.Quoted(own) : Table.Describe(column);

    public InputException Error(string cause) => Table.Error(Table.Header, cause);

    /// <param name="role">For the note; null if the caller writes its own.</param>
    public int Take(int column, string? role)
    {
        _taken.Add(column);
        if (role is not null)
            Notes.Add($"{Quoted(column)} is taken as {role}.");
        return column;
    }

    /// <summary>The free column that passes the earliest test. Where two pass it, the table is refused.</summary>
    public int? Find(string role, params Func<int, bool>[] tests)
    {
        foreach (Func<int, bool> test in tests.Prepend(column => IsRenamed(column) && tests.Any(each => each(column))))
        {
            switch (Free.Where(test).ToArray())
            {
                case [int only]:
                    return only;
                case [int one, int other, ..]:
                    throw Rivals(one, other, role);
            }
        }
        return null;
    }

    public InputException Rivals(int one, int other, string role) =>
        Error($"both {Quoted(one)} and {Quoted(other)} could hold {role}. Leave one out, as with --column NAME=.");

    private void Rename(string name, string heading)
    {
        if (name.Count('*') > MostWildcards || heading.Count('*') > name.Count('*'))
            throw new InputException(
                $"{Wording.Quoted(heading)} has more * than {Wording.Quoted(name)}, or that more than {MostWildcards}."
            );

        // A unit from the row below the names need not be typed.
        string pattern = string.Join("(.*?)", name.Split('*').Select(Regex.Escape));
        int[] Matching(Regex regex) =>
            [.. Enumerable.Range(0, _titles.Length).Where(column => regex.IsMatch(Table.Header![column]))];
        static Regex Whole(string text) =>
            new($"^{text}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking);
        Regex regex = Matching(Whole(pattern)).Length > 0 ? Whole(pattern) : Whole($"{pattern} .*");
        int[] columns = Matching(regex);
        if (columns.Length == 0 && !Options.AllowsUnknownNames)
            throw Error($"no column is named {Wording.Quoted(name)}.");
        foreach (int column in columns.Where(_renamed.Add))
        {
            GroupCollection matched = regex.Match(Table.Header![column]).Groups;
            _titles[column] = string.Concat(heading.Split('*').Select((text, i) => (i == 0 ? "" : matched[i].Value) + text));
            if (heading.Length == 0)
                _taken.Add(column);
        }
    }
}
