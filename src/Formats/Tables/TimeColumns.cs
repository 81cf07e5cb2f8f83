using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>Reads the time of each row of a table, in UTC. A time that is there but cannot be read is refused.</summary>
internal sealed partial class TimeColumns
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private readonly DataTable _table;
    private readonly Func<TextRow, string> _textOf;
    private readonly TableZone _zone;
    private readonly DateOrder _order;

    /// <param name="textOf">A row's date and time of day; empty if it has none.</param>
    /// <param name="headings">Of the columns that the text comes from.</param>
    public TimeColumns(DataTable table, Func<TextRow, string> textOf, string headings, string? chosenZone)
    {
        (_table, _textOf, _zone) = (table, textOf, TableZone.Of(headings, table, chosenZone));
        _order =
            DayFirst().IsMatch(headings) ? DateOrder.DayFirst
            : MonthFirst().IsMatch(headings) ? DateOrder.MonthFirst
            : TimeText.OrderOf(table.Rows.Select(row => WithoutAbbreviation(textOf(row)).Text));
    }

    public TimeColumns(DataTable table, int column)
        : this(table, row => row[column], table.Header![column], null) { }

    /// <summary>Set if the cells are numbers.</summary>
    public CountedTime? Count { get; init; }

    /// <summary>A column with each row's zone.</summary>
    public int? ZoneColumn { get; init; }

    public string Description =>
        (Count is null ? "the time" : $"the time, in {Count.Name}") + (Count?.IsUtc == true ? "" : ZoneDescription);

    private string ZoneDescription =>
        ZoneColumn is not null || _table.Rows.Select(_textOf).Where(text => text.Length > 0).All(CarriesZone)
            ? ", in each row's zone"
        : _zone.Zone is { } zone ? $", in {zone.Name}"
        : ", in UTC since no zone is named";

    /// <summary>Whether the text is a date, even if its day and month could be swapped.</summary>
    public static bool IsDate(string text) =>
        TimeText.TryParse(WithoutAbbreviation(text).Text, DateOrder.DayFirst, out _, out _)
        || TimeText.TryParse(WithoutAbbreviation(text).Text, DateOrder.MonthFirst, out _, out _)
        || LikeDate().IsMatch(text);

    public DateTimeOffset? Read(TextRow row)
    {
        string text = _textOf(row);
        if (text.Length == 0)
            return null;
        if (Count is not null)
        {
            DateTime counted =
                (NumberText.TryParse(text, out double count) ? Count.At(count) : null)
                ?? throw _table.Error(row, $"{Wording.Quoted(text)} is no time in {Count.Name}.");
            return ToUtc(row, counted, Count.IsUtc ? Zone.Utc : null);
        }

        (text, string? abbreviation) = WithoutAbbreviation(text);
        if (!TimeText.TryParse(text, _order, out DateTimeOffset time, out string problem))
            throw _table.Error(
                row,
                problem.Contains("first", StringComparison.Ordinal)
                    ? $"{problem} Or say it, as with --column 'NAME=date (dd/mm/yyyy)'."
                    : problem
            );
        return abbreviation is not null
                ? ToUtc(row, time.UtcDateTime, Zone.Abbreviated(abbreviation) ?? ChosenFor(row, abbreviation))
            : OwnOffset().IsMatch(text) ? time
            : ToUtc(row, time.UtcDateTime, null);
    }

    private static bool CarriesZone(string text) => OwnOffset().IsMatch(text) || EndingAbbreviation().IsMatch(text);

    private static (string Text, string? Abbreviation) WithoutAbbreviation(string text) =>
        EndingAbbreviation().Match(text) is { Success: true } found
            ? (text[..found.Index], found.Groups["zone"].Value)
            : (text, null);

    private DateTimeOffset ToUtc(TextRow row, DateTime clock, Zone? zone)
    {
        if (zone is null && ZoneColumn is { } column && row[column].Length > 0)
            zone = Zone.Parse(row[column]) ?? ChosenFor(row, row[column]);
        zone ??= _zone.Unknown is { } unknown ? ChosenFor(_table.Header, unknown) : _zone.Zone ?? Zone.Utc;
        return zone.ToUtc(clock)
            ?? throw _table.Error(
                row,
                $"the clocks of {zone.Name} change in this hour, so the time is unclear. Give an offset, as in --time-zone UTC+2."
            );
    }

    private Zone ChosenFor(TextRow? row, string unknown) =>
        _zone.Zone
        ?? throw _table.Error(
            row,
            $"the times are in an unknown zone, {Wording.Quoted(unknown)}. Give it, as in --time-zone UTC+2."
        );

    [GeneratedRegex("dd[-/. ]mm[-/. ]yy", AnyCase)]
    private static partial Regex DayFirst();

    [GeneratedRegex("mm[-/. ]dd[-/. ]yy", AnyCase)]
    private static partial Regex MonthFirst();

    [GeneratedRegex("^[0-9]{1,4}[-/][0-9]{1,2}[-/][0-9]{2,4}([ T_]|$)")]
    private static partial Regex LikeDate();

    [GeneratedRegex(
        @"([0-9] ?z|[0-9 ](utc|gmt|ut))(?![a-z])|(:[0-9]{2}[.,0-9]*( ?[ap]\.?m\.?)?|t[0-9]{4,6}) ?[+-][0-9]{1,2}(:?[0-9]{2})?$",
        AnyCase
    )]
    private static partial Regex OwnOffset();

    [GeneratedRegex(@"(?<=:[0-9]{2}[.,0-9]*( ?[ap]m)?) \(?(?<zone>(?!gmt|ut)[a-z]{1,4}[tzk])\)?$", AnyCase)]
    private static partial Regex EndingAbbreviation();
}
