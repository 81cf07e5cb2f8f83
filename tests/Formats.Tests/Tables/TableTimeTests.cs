using SnowRadar.Formats.Tables;

namespace SnowRadar.Formats.Tests.Tables;

public sealed class TableTimeTests : IDisposable
{
    private static readonly DateTimeOffset Evening = new(2024, 2, 3, 18, 0, 0, TimeSpan.Zero);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("time (MST)", "2024-02-03 11:00")]
    [InlineData("datetime_eet", "2024-02-03 20:00")]
    [InlineData("Time [UTC−7]", "2024-02-03 11:00")]
    [InlineData("time (UTC+5:30)", "2024-02-03 23:30")]
    [InlineData("time (+0200)", "2024-02-03 20:00")]
    [InlineData("time (America/Denver)", "2024-02-03 11:00")]
    [InlineData("time", "2024-02-03 10:00 PST")]
    [InlineData("time (MST)", "2024-02-03T19:00+01:00")]
    [InlineData("date (UTC+6)", "2024-02-04")]
    [InlineData("time,timezone", "2024-02-03 19:00,CET")]
    [InlineData("time,utc_offset", "2024-02-03 11:00,-7")]
    [InlineData("# All times are in AKST\ntime", "2024-02-03 09:00")]
    [InlineData("# Creation time 2024-05-01 10:00 EST\n# Time series of the west plot\ntime", "2024-02-03 18:00")]
    [InlineData("Date (dd/mm/yyyy),Time (hh:mm)", "03/02/2024,18:00")]
    [InlineData("date,time", "20240203,1800")]
    [InlineData("Datum,Uhrzeit", "03.02.2024,18:00")]
    [InlineData("date,hour", "2024-02-03,18")]
    [InlineData("yyyy,mm,dd,hh,mm", "2024,2,3,18,0")]
    [InlineData("Year,DOY", "2024,34.75")]
    [InlineData("time", "2024020318")]
    [InlineData("time", "1706983200000")]
    [InlineData("time (Excel)", "45325.75")]
    [InlineData("MJD", "60343.75")]
    [InlineData("hours since 2024-02-01", "66")]
    [InlineData("end_time,start_time,calibration_date", "2024-02-03 19:00,2024-02-03 18:00,2023-01-01")]
    [InlineData("", "2024-02-03 18:00:00")]
    [InlineData("# utc_offset: -7\ntime", "2024-02-03 11:00")]
    [InlineData("# Time is 7 hours behind UTC\ntime", "2024-02-03 11:00")]
    [InlineData("# Upper site; all in MST\ntime", "2024-02-03 11:00")]
    [InlineData("# Times are in Unix time\ntime", "1706983200")]
    [InlineData("# Times are in Coordinated Universal Time\ntime", "2024-02-03 18:00")]
    [InlineData("time,zone", "2024-02-03 11:00,MST")]
    [InlineData("time,zone", "2024-02-03 18:00,3")]
    [InlineData("date,time,ampm", "2024-02-03,06:00,PM")]
    [InlineData("date,hour,ampm", "2024-02-03,6,pm")]
    [InlineData("date,tod", "2024-02-03,18.0")]
    [InlineData("time (UTC-12),pass", "2024-02-03 06:00,PM")]
    [InlineData("# Office hours in EST\n# Times are UTC\ntime", "2024-02-03 18:00")]
    public void A_time_comes_out_in_UTC(string names, string cells) => Assert.Equal(Evening, Read(names, cells).Time);

    [Theory]
    [InlineData("time (CST)", "2024-02-03 12:00", "unknown zone, 'CST'")]
    [InlineData("time_LT", "2024-02-03 12:00", "unknown zone, 'LT'")]
    [InlineData("time (Helsinki)", "2024-02-03 12:00", "unknown zone, 'Helsinki'")]
    [InlineData("time", "2024-02-03 12:00 IST", "unknown zone, 'IST'")]
    [InlineData("# Timestamps are local time\ntime", "2024-02-03 12:00", "unknown zone")]
    [InlineData("# All times are Beijing time\ntime", "2024-02-03 12:00", "unknown zone, 'Beijing time'")]
    [InlineData("# Times in NPT\ntime", "2024-02-03 12:00", "unknown zone, 'NPT'")]
    [InlineData("time_helsinki", "2024-02-03 12:00", "unknown zone, 'helsinki'")]
    [InlineData("Ortszeit", "2024-02-03 12:00", "unknown zone, 'Ortszeit'")]
    public void A_zone_that_cannot_be_told_is_asked_for(string names, string cells, string expected)
    {
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(names, cells)).Message);
        Assert.Equal(Evening, Read(names, cells, new() { TimeZone = "UTC-6" }).Time);
    }

    [Theory]
    [InlineData("time", "45325.75", "cannot be read as a time")]
    [InlineData("time", "18:00", "cannot be read as a time")]
    [InlineData("time", "noon", "cannot be read as a time")]
    [InlineData("doy", "34", "cannot be read as a time")]
    [InlineData("date,time", "2024-02-03,0.75", "cannot be read as a time")]
    [InlineData("time (America/Denver)", "2023-11-05 01:30", "change in this hour")]
    [InlineData("year,month", "2024,2", "no day")]
    public void A_time_that_cannot_be_read_is_never_dropped(string names, string cells, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(names, cells)).Message);

    [Fact]
    public void A_duration_is_carried_along() =>
        Assert.Equal([KeyValuePair.Create<string, object>("time_s", 12.5)], Read("time (s)", "12.5").Others);

    [Fact]
    public void A_zone_in_the_row_of_units_counts() =>
        Assert.Equal(
            Evening,
            Sigma0Table.Read(_folder.Write("a.csv", "time,angle,vv\nMST,deg,dB\n2024-02-03 11:00,20,-9\n"))[0].Time
        );

    [Fact]
    public void A_zone_in_a_footnote_counts() =>
        Assert.Equal(
            Evening,
            Sigma0Table.Read(_folder.Write("a.csv", "time,angle,vv\n2024-02-03 11:00,20,-9\n# Times are MST\n"))[0].Time
        );

    private Sigma0Row Read(string names, string cells, TableOptions options = null) =>
        Assert.Single(
            Sigma0Table.Read(DataTable.Read(_folder.Write("a.csv", $"{names},angle,vv\n{cells},20,-10\n")), options ?? new())
        );
}
