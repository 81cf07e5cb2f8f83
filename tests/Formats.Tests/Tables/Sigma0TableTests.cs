using SnowRadar.Formats.Tables;

namespace SnowRadar.Formats.Tests.Tables;

public sealed class Sigma0TableTests : IDisposable
{
    private static readonly string[] Layouts =
    [
        "time,freq_ghz,incidence_deg,sigma0_vv_db,sigma0_hh_db,snr_vv_db\n"
            + "2003-02-19T13:49:00Z,15.5,20,-10.5,-11.25,30\n2003-02-20T13:49:00Z,15.5,35,-12.5,,30\n",
        "Date;Time;Frequency (MHz);Angle;VV;HH\n19.02.2003;13:49;15500;20;-10,5;-11,25\n20.02.2003;13:49;15500;35;-12,5;99999\n",
        "Date\tFreq\tTheta\tPol\tsig0\n2/19/2003 1:49 PM\t15.5\t20\tVV\t-1.05D+01\n2/19/2003 1:49 PM\t15.5\t20\thh\t-11.25\n"
            + "2/20/2003 1:49 PM\t15.5\t35\tVV\t-12.5\n2/20/2003 1:49 PM\t15.5\t35\tHH\tNaN\n",
        "site,datetime,freq_hz,inc,Sigma0VV,Sigma0HH\n\"Fraser,\nplot 1\",19 Feb 2003 13:49,15.5e9,20,-10.5,-11.25\n"
            + "b,20 Feb 2003 13:49,15.5e9,35,-12.5,-9999\n",
    ];

    private readonly TempFolder _folder = new();

    public static MatrixTheoryData<int, string> Files => new([0, 1, 2, 3], Saved.Ways);

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Files))]
    public void Every_layout_saved_every_way_gives_the_same_values(int layout, string way)
    {
        IReadOnlyList<Sigma0Row> rows = Sigma0Table.Read(_folder.As(way, "a.csv", Layouts[layout]));

        Assert.Equal(
            [(19, 20, "vv", -10.5), (19, 20, "hh", -11.25), (20, 35, "vv", -12.5)],
            rows.SelectMany(row =>
                row.Values.Select(value => (row.Time.Value.Day, row.IncidenceDeg.Value, value.Polarisation, value.Db))
            )
        );
        Assert.All(rows, row => Assert.Equal((15.5, new TimeSpan(13, 49, 0)), (row.FreqGhz.Value, row.Time.Value.TimeOfDay)));
    }

    [Fact]
    public void One_column_with_decimal_commas_and_linear_values_are_understood()
    {
        Assert.Equal(
            [-12.5, -9.25],
            Sigma0Table.Read(_folder.Write("a.csv", "sigma0_db\n-12,5\n-9,25\n")).Select(row => row.Values[0].Db)
        );
        Assert.Equal(-20, Sigma0Table.Read(_folder.Write("a.csv", "angle,vv (linear)\n20,0.01\n"))[0].Values[0].Db, 1e-9);
    }

    [Fact]
    public void A_row_of_means_is_no_measurement() =>
        Assert.Equal(2, Sigma0Table.Read(_folder.Write("a.csv", "site,angle,vv\na,20,-9\nb,30,-11\nMean,25,-10\n")).Count);

    [Theory]
    [InlineData("freq_ghz,angle,noise_vv_db,gamma0_vv_db,sigma0_vv_db\n5.3,20,-40,-9,-10\n")]
    [InlineData("freq_ghz,angle,HH/VV (dB),VV (dB)\n5.3,20,-1,-10\n")]
    [InlineData("FREQMHZ,ANGLEDEG,SIGVVDB\n5300,20,-10\n")]
    [InlineData("bandwidth_ghz,freq_ghz,azimuth_angle,angle,vv\n0.5,5.3,170,20,-10\n")]
    [InlineData("freq_ghz,incidence (radians),vv\n5.3,0.34906585,-10\n")]
    [InlineData("freq_ghz,angle,sigma0_vv (m2/m2)\n5.3,20,0.1\n5.3,60,-0.0001\n")]
    [InlineData("freq,angle,vv\nGHz,deg,linear\n5.3,20,0.1\n")]
    [InlineData("Site 3; 2003; 19\nfreq_ghz;angle;vv\n5,3;20;-10\n")]
    [InlineData("site,freq_ghz,angle,vv\na,5.3,20,-10\nTotals,5.3,20,-10\nStd dev,0,0,-1\n")]
    public void The_right_column_is_taken_among_those_that_look_like_it(string text)
    {
        Sigma0Row row = Assert.Single(Sigma0Table.Read(_folder.Write("a.csv", text)), row => row.Values.Count > 0);
        Sigma0Value value = Assert.Single(row.Values);
        Assert.Equal(
            (5.3, 20, "vv", -10),
            (row.FreqGhz.Value, Math.Round(row.IncidenceDeg.Value, 5), value.Polarisation, value.Db)
        );
    }

    [Theory]
    [InlineData("SIGHH_DB,SIGVV_DB\n-11,-10\n")]
    [InlineData("mode,sigma0_db\nVV,-10\nHH,-11\n")]
    public void Polarisations_are_told_apart_however_they_are_named(string text) =>
        Assert.Equal(
            [("vv", -10), ("hh", -11)],
            Sigma0Table
                .Read(_folder.Write("a.csv", text))
                .SelectMany(row => row.Values)
                .Select(value => (value.Polarisation, value.Db))
        );

    [Theory]
    [InlineData("time (UTC+2)", "2003-02-19 15:49")]
    [InlineData("time (UTC+2)", "2003-02-19T13:49Z")]
    [InlineData("time_local,time_utc", "2003-02-19 06:49,2003-02-19 13:49")]
    [InlineData("time", "1045662540")]
    public void A_time_comes_out_in_UTC(string names, string cells) =>
        Assert.Equal(
            new DateTimeOffset(2003, 2, 19, 13, 49, 0, TimeSpan.Zero),
            Sigma0Table.Read(_folder.Write("a.csv", $"{names},angle,vv\n{cells},20,-10\n"))[0].Time
        );

    [Theory]
    [InlineData("angle,sigma0_vv_db,sig_vv_db\n20,-19,-10\n", "both 'sigma0_vv_db' and 'sig_vv_db' could hold σ⁰ in vv")]
    [InlineData("angle,gamma0_vv_db\n20,-9\n", "no column holds σ⁰")]
    [InlineData("angle,vv\n20,0.09\n60,0\n", "may not be in dB")]
    [InlineData("angle,vv\n200,-9\n", "a.csv:2: the incidence must be from 0")]
    [InlineData("local time,angle,vv\n2003-02-19 13:49,20,-9\n", "in an unknown zone")]
    [InlineData("date,angle,vv\n26-02-19,20,-9\n", "or the year")]
    [InlineData("angle,vv,hh\n20,-10.5,-11\n30,-1", "a.csv:3: the last row has too few cells")]
    [InlineData("angle,vv\n20,-9.12345\n30,-9.23456\n40,-9.34567\n50,-1", "a.csv:5: the file ends inside a number")]
    [InlineData("angle,vv\n20,0.01\n30,0.02\n", "may not be in dB")]
    [InlineData("date,angle,vv\n01/02/2003,20,-9\n", "could have the day or the month first")]
    [InlineData("angle,power\n20,-9\n", "no column holds σ⁰")]
    [InlineData("angle,vv\n20,-9\n30,cloudy\n", "a.csv:3: 'cloudy'")]
    [InlineData("angle,vv\n#DIV/0!,-8\n20,-9\n", "a.csv:2: '#DIV/0!'")]
    [InlineData("", "the file is empty")]
    public void An_ambiguous_table_is_refused_with_its_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Sigma0Table.Read(_folder.Write("a.csv", text))).Message);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Damage_never_crashes_the_reader(int layout) =>
        Saved.Fuzz("a.csv", Layouts[layout], path => Sigma0Table.Read(path));
}
