using System.Text;
using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Formats.Tables;

/// <summary>A column with no role, which goes with the results under a key made from its heading.</summary>
internal sealed partial record CarriedColumn(int Index, string Key)
{
    private const int LongestKey = 100;

    /// <summary>
    /// For each series, the columns that belong to the whole row, and its own counts and deviations. The keys of those lose
    /// the band and the angle, so that "std_102_VV_inc30" and "std_133_VV_inc40" both become std_vv.
    /// </summary>
    public static Dictionary<Series, List<CarriedColumn>> BySeries(ColumnRoles roles, IEnumerable<int> columns, List<Series> all)
    {
        Dictionary<Series, List<CarriedColumn>> carried = all.ToDictionary(series => series, _ => new List<CarriedColumn>());
        foreach (int column in columns)
        {
            string whole = roles.Title(column).Length > 0 ? roles.Title(column) : $"column {column + 1}";
            List<(Series Series, string[] Parts)> owners =
            [
                .. all.Select(series => (series, Without(series, roles.Names[column])!)).Where(each => each.Item2 is not null),
            ];
            int fewest = owners.Count == 0 ? 0 : owners.Min(owner => owner.Parts.Length);
            ColumnName name = roles.Names[column];
            bool isOwned = fewest > 0 && (name.FreqGhz is not null || name.AngleDeg is not null || fewest < name.Parts.Count);
            IEnumerable<(Series, string)> keys = isOwned
                ? owners.Where(owner => owner.Parts.Length == fewest).Select(owner => (owner.Series, JoinedKey(owner.Parts)))
                : all.Select(series => (series, whole));
            foreach ((Series series, string title) in keys)
                carried[series].Add(new CarriedColumn(column, FreeKey(title, carried[series].Select(other => other.Key))));
        }
        return carried;
    }

    /// <summary>A key in lower-case ASCII that is not one of a result's own, nor taken.</summary>
    public static string FreeKey(string title, IEnumerable<string> taken)
    {
        var spelled = new StringBuilder(
            WordStart().Replace(title.Replace("dB", "db", StringComparison.Ordinal), "_").ToLowerInvariant()
        );
        spelled
            .Replace("σ", "sigma")
            .Replace("⁰", "0")
            .Replace("²", "2")
            .Replace("³", "3")
            .Replace("°", " deg ")
            .Replace("%", " percent ");
        string key = NotInKey().Replace(spelled.ToString(), "_").Trim('_');
        key = key[..Math.Min(key.Length, LongestKey)];
        if (
            key is [] or [< 'a', ..]
            || Fields.Find(Channel.Result, key) is not null
            || key.StartsWith("mueller_", StringComparison.Ordinal)
        )
            key = $"table_{key}".TrimEnd('_');
        string free = key;
        for (int count = 2; taken.Contains(free); count++)
            free = FormattableString.Invariant($"{key}_{count}");
        return free;
    }

    /// <returns>A double or a string; null for a blank or a fill value.</returns>
    public object? Read(TextRow row, CellReader cells) =>
        cells.IsMissing(row[Index]) ? null
        : !cells.HasThousands(row[Index]) && NumberText.TryParse(row[Index], out double number) ? number
        : row[Index];

    private static string JoinedKey(string[] parts) =>
        string.Join(
            '_',
            parts
                .OrderBy(part => part.Equals("db", StringComparison.OrdinalIgnoreCase))
                .Select(part => part == "sigma" ? "sigma0" : part)
        );

    /// <returns>The heading's parts less those that name the series, or null if it names another.</returns>
    private static string[]? Without(Series series, ColumnName name)
    {
        if ((name.FreqGhz ?? series.FreqGhz) != series.FreqGhz || (name.AngleDeg ?? series.AngleDeg) != series.AngleDeg)
            return null;

        // A lone letter names a band only beside a polarisation or an angle: the C of "T (°C)" does not.
        bool isOfRadar = name.Has(ColumnName.Polarisations) || name.AngleDeg is not null;
        List<string> parts = [.. name.Parts];
        string label = $"_{series.Label}_";
        if (isOfRadar || series.Label.Length > 2 || series.Label.ToLowerInvariant() is "ku" or "ka")
            parts.RemoveAll(part => label.Contains($"_{part}_", StringComparison.OrdinalIgnoreCase));
        if ((isOfRadar || parts.Count < name.Parts.Count) && name.AngleDeg is null && series.AngleDeg is { } degrees)
            parts.Remove(Wording.Number(degrees));
        return [.. parts];
    }

    [GeneratedRegex("(?<=[a-z])(?=[A-Z][a-z]{2})")]
    private static partial Regex WordStart();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInKey();
}
