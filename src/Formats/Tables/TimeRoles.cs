using System.Globalization;
using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>Finds the columns that hold a table's time: one, a date beside a time of day, or one for each part.</summary>
internal sealed partial class TimeRoles(ColumnRoles roles, CellReader cells)
{
    private static readonly string[] TimeWords =
        "date dates time times datetime timestamp stamp datum zeit utc gmt epoch unix posix mjd jd datenum since".Split(' ');

    private static readonly string[] DayOfYearWords = ["doy", "dayofyear", "yday", "jday"];

    // Words that may stand beside a word for time without making it the time of something else.
    private static readonly string[] PlainWords =
        "local of day start measurement meas acquisition acq obs observation scan gps decimal julian year hhmm hhmmss".Split(' ');

    private static readonly string[] OtherEvents =
        "calibration cal calibrated processed processing created creation modified updated pit reference ref".Split(' ');

    private static readonly string[] ZoneWords = ["timezone", "tz", "zone", "offset"];

    private readonly List<int> _used = [];

    /// <returns>Null if the table has no time.</returns>
    public TimeColumns? Take()
    {
        int? zone = roles.Find(
            "the time zone",
            column =>
                Name(column).Has(ZoneWords)
                && Name(column).HasOnly([.. ZoneWords, "time", "utc", "gmt", "h", "hours"])
                && (
                    !Name(column).HasOnly("offset", "zone")
                    || Mostly(column, cell => cell.Length > 2 && char.IsLetter(cell[0]) && Zone.Parse(cell) is not null)
                )
        );
        if (zone is { } zoned)
            roles.Take(zoned, "the time zone");

        CountedTime? count = null;
        Func<TextRow, string>? textOf;
        int? dated = Best(roles.Free.Where(column => NamesTime(column) && (IsDated(column) || CountOf(column) is not null)));
        if (dated is null && FromParts() is { } fromParts)
        {
            textOf = fromParts;
        }
        else if ((dated ?? Best(roles.Free.Where(IsDatedUnderAnotherName))) is { } column)
        {
            _used.Add(column);
            count = IsDated(column) ? null : CountOf(column);
            textOf =
                count is not null || cells.Sample(column).Any(HasClock)
                    ? row => DateIn(row, column)
                    : WithClock(row => DateIn(row, column));
        }
        else
        {
            RefuseUnreadable();
            return Part("year", "yyyy", "yr") is { } year && Part("month", "mon") is { } month
                ? throw roles.Error(
                    $"{roles.Quoted(year)} and {roles.Quoted(month)} have no day beside them. Add one, or keep them as they are "
                        + "with --column NAME=season."
                )
                : null;
        }
        textOf = WithHalfOfDay(textOf);

        var times = new TimeColumns(roles.Table, textOf, string.Join(' ', _used.Select(roles.Title)), roles.Options.TimeZone)
        {
            Count = count,
            ZoneColumn = roles.Options.TimeZone is null ? zone : null,
        };
        _used.ForEach(column => roles.Take(column, null));
        roles.Notes.Add($"{string.Join(" with ", _used.Select(roles.Quoted))} is taken as {times.Description}.");
        return times;
    }

    private static bool HasClock(string cell) => cell.Contains(':', StringComparison.Ordinal) || CompactWithClock().IsMatch(cell);

    private ColumnName Name(int column) => roles.Names[column];

    private bool NamesTime(int column) => Name(column).Has(TimeWords) && !Name(column).Has(OtherEvents);

    /// <summary>Whether the heading can mean nothing but the time of the measurement.</summary>
    private bool NamesOnlyTime(int column) =>
        Name(column).Has([.. TimeWords, .. DayOfYearWords])
        && Name(column)
            .Words.All(word =>
                TimeWords.Contains(word)
                || DayOfYearWords.Contains(word)
                || PlainWords.Contains(word)
                || Zone.Abbreviated(word) is not null
                || ColumnName.IsNumber(word)
            );

    private bool IsDated(int column) => Mostly(column, cell => TimeColumns.IsDate(WithMinutes(cell)));

    /// <summary>A date with its separators is plain under any heading, such as the empty one over a pandas index.</summary>
    private bool IsDatedUnderAnotherName(int column) =>
        !Name(column).Has(OtherEvents)
        && !roles.IsRenamed(column)
        && Mostly(column, cell => !NumberText.TryParse(cell, out _) && TimeColumns.IsDate(cell));

    private bool Mostly(int column, Func<string, bool> test) =>
        cells.Sample(column) is { Length: > 0 } some && 2 * some.Count(test) >= some.Length;

    private CountedTime? CountOf(int column) =>
        cells.Sample(column) is [var first, ..] && NumberText.TryParse(first, out double number)
            ? CountedTime.Of(roles.Title(column), Name(column), number)
            : null;

    /// <summary>2011100112 is an hour in 2011, though as Unix time it would be one in 2033.</summary>
    private static string WithMinutes(string cell) => CompactHour().IsMatch(cell) ? cell + "00" : cell;

    private string DateIn(TextRow row, int column) => cells.IsMissing(row[column]) ? "" : WithMinutes(row[column]);

    private int? Best(IEnumerable<int> columns) =>
        columns
            .OrderByDescending(roles.IsRenamed)
            .ThenBy(column => Name(column).Has("end", "stop"))
            .ThenByDescending(column => cells.Sample(column).Any(HasClock) || CountOf(column) is not null)
            .ThenByDescending(column => TableZone.InHeadings(roles.Title(column))?.Zone?.Name == "UTC")
            .ThenByDescending(NamesOnlyTime)
            .Cast<int?>()
            .FirstOrDefault();

    private int? Part(params string[] words) =>
        roles
            .Free.Except(_used)
            .Cast<int?>()
            .FirstOrDefault(column =>
                Name(column!.Value).Words.FirstOrDefault() is { } word
                && words.Contains(word)
                && (
                    Name(column.Value).Parts.Count == 1
                    || TableZone.InHeadings(roles.Title(column.Value)) is not null
                    || Name(column.Value).HasOnly([word, "of", "day", "month", "decimal"])
                )
            );

    private Func<TextRow, string>? FromParts()
    {
        if (Part("year", "yyyy", "yr") is not { } year)
            return null;
        if (Part("month", "mon", "mo", "mm") is { } month && Part("day", "dd", "dy") is { } day)
        {
            _used.AddRange([year, month, day]);
            string Month(TextRow row) => char.IsLetter(row[month].FirstOrDefault()) ? row[month] : Whole(row, month);
            return WithClock(row => cells.IsMissing(row[year]) ? "" : $"{Whole(row, year)}-{Month(row)}-{Whole(row, day)}");
        }
        if (roles.Free.Cast<int?>().FirstOrDefault(column => NamesDayOfYear(column!.Value)) is not { } ofYear)
            return null;

        _used.AddRange([year, ofYear]);
        bool isFractional = roles.Table.Rows.Any(row => cells.Number(row, ofYear) % 1 > 0);
        string Date(TextRow row) =>
            (cells.Number(row, year), cells.Number(row, ofYear)) switch
            {
                (null, _) or (_, null) => "",
                (double y and >= 1900 and < 2200, double d and >= 1 and < 367) => new DateTime((int)y, 1, 1)
                    .AddSeconds(Math.Round((d - 1) * 86_400))
                    .ToString(isFractional ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd", CultureInfo.InvariantCulture),
                _ => throw roles.Table.Error(row, "the year must have four digits, and its days count from 1."),
            };
        return isFractional ? Date : WithClock(Date);
    }

    private bool NamesDayOfYear(int column) =>
        Name(column).Has(DayOfYearWords)
        || Name(column).Words.Take(3).ToArray() is ["day", "of", "year"] or ["julian", "day", ..];

    private string Whole(TextRow row, int column) => Wording.Number(roles.Table.Number(row, column));

    /// <summary>Adds the time of day to a date, if another column has it.</summary>
    private Func<TextRow, string> WithClock(Func<TextRow, string> dateOf)
    {
        Func<TextRow, string>? clockOf = ClockFromOneColumn() ?? ClockFromParts();
        if (clockOf is null)
            RefuseUnreadable();
        return row => dateOf(row) is { Length: > 0 } date ? $"{date} {clockOf?.Invoke(row)}".TrimEnd() : "";
    }

    private Func<TextRow, string> WithHalfOfDay(Func<TextRow, string> textOf)
    {
        bool IsHalf(int column) =>
            Name(column).HasOnly("am", "pm", "ampm", "meridiem")
            && _used.Exists(used => Name(used).Has("hour", "hours", "hr", "hh") || Mostly(used, HasClock))
            && Mostly(column, cell => cell.ToUpperInvariant() is "AM" or "PM");
        if (roles.Free.Where(IsHalf).ToArray() is not [int half])
            return textOf;

        // Beside a clock of 24 hours, the column only labels the morning's and the evening's passes.
        if (roles.Table.Rows.Any(row => PastTwelve().IsMatch(textOf(row))))
            return textOf;
        _used.Add(half);
        return row => textOf(row) is { Length: > 0 } text ? $"{text} {row[half]}" : "";
    }

    private Func<TextRow, string>? ClockFromOneColumn()
    {
        bool IsDigits(int column) =>
            (Name(column).Has("hhmm") && Mostly(column, cell => cell.All(char.IsAsciiDigit)))
            || (
                NamesOnlyTime(column)
                && cells.Sample(column).Length > 0
                && cells.Sample(column).All(cell => cell.Length is 4 or 6 && cell.All(char.IsAsciiDigit))
            );
        bool MayBeClock(int column) =>
            NamesTime(column)
            || Name(column).Has("hour", "clock", "hhmm")
            || (column == _used[^1] + 1 && !Name(column).Has("duration", "elapsed"));
        IEnumerable<int> clocks = roles
            .Free.Except(_used)
            .Where(column => MayBeClock(column) && (Mostly(column, TimeOfDay().IsMatch) || IsDigits(column)));
        if (Best(clocks) is not { } clock)
            return null;
        _used.Add(clock);
        return row =>
            cells.IsMissing(row[clock]) ? ""
            : row[clock].All(char.IsAsciiDigit)
                ? string.Join(':', row[clock].PadLeft(4, '0').Chunk(2).Select(pair => new string(pair)))
            : row[clock];
    }

    private Func<TextRow, string>? ClockFromParts()
    {
        // "hh" is an hour only straight after the date, and with whole numbers under it.
        int? hour =
            Part("hour", "hours", "hr", "tod")
            ?? (Part("hh") is { } hh && hh == _used[^1] + 1 && Mostly(hh, cell => cell.All(char.IsAsciiDigit)) ? hh : null);
        if (hour is null)
            return null;
        _used.Add(hour.Value);
        int? Next(params string[] words)
        {
            int? part = Part(words) == _used[^1] + 1 ? _used[^1] + 1 : null;
            _used.AddRange(part is { } found ? [found] : []);
            return part;
        }
        (int? minute, int? second) = (Next("minute", "minutes", "min", "mn", "mi", "mm"), Next("second", "seconds", "sec", "ss"));
        return row =>
            Math.Round(
                3600 * cells.Number(row, hour) + 60 * (cells.Number(row, minute) ?? 0) + (cells.Number(row, second) ?? 0) ?? -1
            ) switch
            {
                >= 0 and <= 86_400 and double s => FormattableString.Invariant(
                    $"{(int)s / 3600}:{(int)s / 60 % 60:00}:{(int)s % 60:00}"
                ),
                _ => throw roles.Table.Error(row, "the hour must be from 0 to 24."),
            };
    }

    /// <summary>A time with a unit, such as "time (s)", is a duration. It is carried along like any other column.</summary>
    private void RefuseUnreadable()
    {
        foreach (int column in roles.Free.Except(_used))
        {
            bool isTime =
                NamesOnlyTime(column)
                || (_used.Count == 0 && (NamesDayOfYear(column) || (NamesTime(column) && Mostly(column, TimeOfDay().IsMatch))));
            if (
                isTime
                && !(_used.Count > 0 && (NamesDayOfYear(column) || IsDated(column)))
                && cells.Sample(column) is [var first, ..]
            )
            {
                throw roles.Error(
                    $"{Wording.Quoted(first)} under {roles.Quoted(column)} cannot be read as a time. Say what it counts, as with "
                        + "--column 'NAME=days since 2011-12-31' or 'NAME=time (excel)', or keep it as it is with "
                        + "--column NAME=elapsed."
                );
            }
        }
    }

    [GeneratedRegex("^(199|20[0-9])[0-9](0[1-9]|1[0-2])[0-3][0-9][0-2][0-9]$")]
    private static partial Regex CompactHour();

    [GeneratedRegex("[ T](0?0|1[3-9]|2[0-4]):")]
    private static partial Regex PastTwelve();

    [GeneratedRegex("^[0-9]{8}[Tt_ -]?[0-9]{2}")]
    private static partial Regex CompactWithClock();

    [GeneratedRegex("^[0-9]{1,2}:[0-9]{2}([:.,][0-9.,]*)? ?([A-Za-z]{1,5}|[+-][0-9:]+)?$")]
    private static partial Regex TimeOfDay();
}
