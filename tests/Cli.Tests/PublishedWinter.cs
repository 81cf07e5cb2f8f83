using static System.FormattableString;

namespace SnowRadar.Cli.Tests;

/// <summary>A made-up winter in the form in which data sets are published: wide, with units, fill values and weather.</summary>
internal static class PublishedWinter
{
    public const int Days = 200;

    private static readonly (string Band, int Angle)[] Series = [("102", 30), ("102", 50), ("167", 30), ("167", 50)];

    /// <summary>Every tenth day has only fill values for σ⁰.</summary>
    public static string Text { get; } =
        string.Join(
            "\r\n",
            [
                "# Tower scatterometer, a made-up winter",
                "# Times are in EET. Missing values: 99999",
                "time_stamp,"
                    + Each((band, angle) => "sigma0_@,std_@,n_@".Replace("@", $"{band}_VV_inc{angle}"))
                    + ",air_temperature,snow_depth,SWE",
                $"yyyy/mm/dd HH:MM,{Each((_, _) => "dB,dB,count")},°C,cm,mm w.e.",
                .. Enumerable.Range(0, Days).Select(Line),
                "",
            ]
        );

    public static double Sigma0Db(int day, string band, int angle) =>
        Math.Round((band == "102" ? -14 : -11) - angle / 10.0 + day / 80.0 + 0.3 * Math.Sin(day) - (day > 170 ? 6 : 0), 2);

    private static string Each(Func<string, int, string> cells) =>
        string.Join(',', Series.Select(each => cells(each.Band, each.Angle)));

    private static string Line(int day) =>
        Invariant($"{new DateTime(2011, 10, 20, 12, 0, 0).AddDays(day):yyyy'/'MM'/'dd HH:mm},")
        + Each((band, angle) => day % 10 == 9 ? "99999,99999,0" : Invariant($"{Sigma0Db(day, band, angle)},{angle / 100.0},17"))
        + Invariant($",{Math.Abs(day - 90) / 4.0 - 19},{Math.Min(day / 2.0, 3 * (Days - day))},{(day % 14 == 0 ? day : 99999)}");
}
