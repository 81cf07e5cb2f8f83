using System.Globalization;
using System.Text.RegularExpressions;

namespace SnowRadar.Formats.Text;

/// <summary>Which comes first in a date such as 03/02/2003.</summary>
internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}

/// <summary>Dates and times in their common spellings. A time without a zone is UTC.</summary>
public static partial class TimeText
{
    private const int MaxLength = 80;

    private static readonly string[] Months =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];

    /// <param name="problem">Why the text was refused, as a sentence that quotes it.</param>
    public static bool TryParse(string text, out DateTimeOffset time, out string problem) =>
        TryParse(text, DateOrder.Unknown, out time, out problem);

    /// <summary>ISO 8601 in UTC, with a fraction of a second only if there is one.</summary>
    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    internal static bool TryParse(string text, DateOrder order, out DateTimeOffset time, out string problem)
    {
        time = default;
        problem = "";
        bool ambiguous = false;
        if (
            text.Length <= MaxLength
            && TrySplit(text, out string date, out TimeSpan sinceMidnight)
            && TryReadDate(date, order, out DateTime midnight, out ambiguous)
        )
        {
            time = new DateTimeOffset(midnight + sinceMidnight, TimeSpan.Zero);
            return true;
        }
        problem = ambiguous
            ? $"{Wording.Quoted(text)} could have the day or the month first, or the year. Write it as in 2003-02-19."
            : $"{Wording.Quoted(text)} is not a date. Write it as in 2003-02-19 or 2003-02-19T13:49:00Z.";
        return false;
    }

    /// <summary>The order that one of a column's dates gives away, such as 19/02/2003.</summary>
    internal static DateOrder OrderOf(IEnumerable<string> dates)
    {
        foreach (string date in dates)
        {
            bool dayFirst = TryParse(date, DateOrder.DayFirst, out _, out _);
            if (dayFirst != TryParse(date, DateOrder.MonthFirst, out _, out _))
                return dayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
        }
        return DateOrder.Unknown;
    }

    /// <param name="sinceMidnight">Includes the shift to UTC.</param>
    private static bool TrySplit(string text, out string date, out TimeSpan sinceMidnight)
    {
        text = CompactForm().Replace(text.Trim(), "$1-$2-$3 $4:$5:0$6");
        sinceMidnight = TimeSpan.Zero;
        Match clock = Clock().Match(text);
        date = clock.Success ? text.Remove(clock.Index, clock.Length).Insert(clock.Index, " ") : text;
        if (!clock.Success)
            return true;

        int hour = Whole(clock.Groups["hour"].Value),
            minute = Whole(clock.Groups["minute"].Value);
        _ = NumberText.TryParse(clock.Groups["second"].Value, out double second);
        if (clock.Groups["half"].Success)
        {
            if (hour is < 1 or > 12)
                return false;
            hour = hour % 12 + (clock.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }
        int zoneHours = Whole(clock.Groups["zoneHours"].Value),
            zoneMinutes = Whole(clock.Groups["zoneMinutes"].Value);
        var zone = new TimeSpan(zoneHours, zoneMinutes, 0);
        sinceMidnight =
            new TimeSpan(hour, minute, 0)
            + TimeSpan.FromTicks((long)Math.Round(second * TimeSpan.TicksPerSecond))
            - (clock.Groups["sign"].Value == "-" ? -zone : zone);
        return (hour < 24 || (hour, minute, second) == (24, 0, 0))
            && minute < 60
            && second < 60
            && zoneHours <= 14
            && zoneMinutes < 60;
    }

    private static bool TryReadDate(string text, DateOrder order, out DateTime midnight, out bool ambiguous)
    {
        (midnight, ambiguous) = (default, false);
        string[] parts = Ornament()
            .Replace(text, " ")
            .Split([' ', '\t', ',', '/', '-', '.'], StringSplitOptions.RemoveEmptyEntries);
        if (parts is [{ Length: 8 } digits])
            parts = [digits[..4], digits[4..6], digits[6..]];
        if (parts.Length != 3)
            return false;

        int named = Array.FindIndex(parts, part => MonthNamed(part) > 0);
        if (parts.Where((_, index) => index != named).Any(part => part.Length > 4 || !part.All(char.IsAsciiDigit)))
            return false;
        int[] numbers = [.. parts.Select((part, index) => index == named ? MonthNamed(part) : Whole(part))];

        int year = numbers[2],
            month,
            day;
        if (parts[0].Length == 4 && named != 0)
        {
            (year, month, day) = (numbers[0], numbers[1], numbers[2]);
        }
        else
        {
            if (named == 2 || parts[2].Length is not (2 or 4))
                return false;

            // 26-02-19 is written year first as often as day first.
            ambiguous = named < 0 && parts[2].Length == 2 && text.Contains('-', StringComparison.Ordinal) && numbers[0] != year;
            if (ambiguous)
                return false;
            if (parts[2].Length == 2)
                year += year < 70 ? 2000 : 1900;
            if (named >= 0)
                order = named == 0 ? DateOrder.MonthFirst : DateOrder.DayFirst;
            if (order == DateOrder.Unknown)
            {
                // Dots are the European way, and always have the day first.
                bool dayFirst = numbers[0] > 12 || numbers[0] == numbers[1] || (text.Contains('.') && numbers[1] <= 12);
                ambiguous = !dayFirst && numbers[1] <= 12;
                if (ambiguous)
                    return false;
                order = dayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
            }
            (day, month) = order == DateOrder.DayFirst ? (numbers[0], numbers[1]) : (numbers[1], numbers[0]);
        }

        if (year is < 1900 or > 9998 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return false;
        midnight = new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc);
        return true;
    }

    private static int MonthNamed(string word) =>
        word.Length < 3 ? 0 : Array.FindIndex(Months, month => month.StartsWith(word, StringComparison.OrdinalIgnoreCase)) + 1;

    private static int Whole(string digits) => digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex("^([0-9]{4})([0-9]{2})([0-9]{2})[Tt_ -]?([0-9]{2})([0-9]{2})([0-9]{2})?")]
    private static partial Regex CompactForm();

    [GeneratedRegex(
        @"((?<=[0-9])[T_]|(?<![0-9]))(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{1,3}([.,][0-9]+)?))?"
            + @"(\s*(?<half>[ap])\.?m\.?)?\s*(Z|UTC|GMT|UT)?((?<sign>[+-])(?<zoneHours>[0-9]{1,2}):?(?<zoneMinutes>[0-9]{2})?)?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex Clock();

    /// <summary>Weekdays, the endings of "1st" and "19th", and "at".</summary>
    [GeneratedRegex(
        @"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=[0-9])(st|nd|rd|th)\b|\bat\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Ornament();
}
