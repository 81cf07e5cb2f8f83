using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>The time of each row of a table, from one column or from a date beside a time of day.</summary>
internal sealed partial class TimeColumns
{
    // Unix seconds from 1990 to 2100. Smaller numbers are elapsed time, which nothing here needs.
    private const double EarliestUnixS = 6.3e8,
        LatestUnixS = 4.1e9;

    private readonly DataTable _table;
    private readonly int[] _columns;
    private readonly bool _hasDate;
    private readonly DateOrder _order;
    private readonly string _zone;

    public TimeColumns(DataTable table, int? date, int? clock)
    {
        (_table, _columns, _hasDate) = (table, [.. new[] { date, clock }.OfType<int>().Distinct()], date is not null);
        _order = TimeText.OrderOf(table.Rows.Select(TextOf));
        string names = table.Header is { } header ? TextOf(header) : "";
        _zone = Zone().Match(names).Groups[1].Value;
        if (
            _zone.Length == 0
            && names.Contains("local", StringComparison.OrdinalIgnoreCase)
            && table.Rows.Any(row => !HasZone().IsMatch(TextOf(row)))
        )
            throw table.Error(
                table.Header,
                "the times are local, in an unknown zone. Add it to the column's name, as in time (UTC+2)."
            );
    }

    /// <returns>Null if the row has no date.</returns>
    public DateTimeOffset? Read(TextRow row)
    {
        string text = TextOf(row);
        bool isNumber = NumberText.TryParse(text, out double number);
        if (isNumber && number is > EarliestUnixS and < LatestUnixS)
            return DateTimeOffset.UnixEpoch.AddSeconds(number);

        string zoned = text.Contains(':', StringComparison.Ordinal) && !HasZone().IsMatch(text) ? text + _zone : text;
        if (TimeText.TryParse(zoned, _order, out DateTimeOffset time, out string problem))
            return time;
        bool isNoDate = text.Length == 0 || (!_hasDate && (isNumber || TimeOfDay().IsMatch(text)));
        return isNoDate ? null : throw _table.Error(row, problem);
    }

    private string TextOf(TextRow row) => string.Join(' ', _columns.Select(column => row[column])).Trim();

    [GeneratedRegex(@"(?:UTC|GMT) ?([+-][0-9]{1,2}(:?[0-9]{2})?)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Zone();

    [GeneratedRegex(@":[0-9.,]+ ?(Z|UTC|GMT|(UTC|GMT)?[+-][0-9:]+)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HasZone();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9:.,]+ ?([AaPp][Mm])?$")]
    private static partial Regex TimeOfDay();
}
