using SnowRadar.Formats.Tables;
using static System.FormattableString;

namespace SnowRadar.Formats.Tests.Tables;

public sealed class WideTableTests : IDisposable
{
    private const string Winter =
        "# A made-up winter\nSite,Test field\nLatitude,67.36\n"
        + "time_stamp,sigma0_102_VV_inc30,std_102_VV_inc30,n_102_VV_inc30,sigma0_133_VV_inc30,std_133_VV_inc30,"
        + "n_133_VV_inc30,T_air,SnowDepth,p\n"
        + "UTC,dB,dB,1,dB,dB,1,degC,cm,hPa\n"
        + "2011-10-30 00:00,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN\n"
        + "2011-10-31 00:00,-15,0.5,17,-12,0.25,16,-3.5,99999,999\n"
        + "2011-11-01 00:00,99999,99999,0,-11,0.75,15,-9999,12,1001\n"
        + "2011-11-02 00:00,,,,,,,,14,\n";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Ways => [.. Saved.Ways];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sigma0_db_9.6GHz_VV_inc30", "|9.6|30|vv")]
    [InlineData("HV_30deg_9600MHz", "|9.6|30|hv")]
    [InlineData("σ⁰ hh 9.6 GHz 30° (dB)", "|9.6|30|hh")]
    [InlineData("Sigma0VV_theta=32.5_9p6ghz", "|9.6|32.5|vv")]
    [InlineData("inc_30_9.6GHz_vh_sig0", "|9.6|30|vh")]
    [InlineData("s0_vv_9.2-10GHz_ia30", "|9.6|30|vv")]
    [InlineData("SIGMA0_DB_102_VV_INC30", "102||30|vv")]
    [InlineData("sigma0_vv_9_6GHz_inc30", "9_6GHz||30|vv")]
    [InlineData("Ku_VV_Mean_grazing60", "Ku||30|vv")]
    [InlineData("KuHH30deg", "Ku||30|hh")]
    [InlineData("Ku_low_VV_30deg", "Ku_low||30|vv")]
    [InlineData("backscatter_site2_13.5GHz_az90deg_30deg_vv", "site2_az90 13.5 GHz|13.5|30|vv")]
    [InlineData("sigma0_vv_9.6GHz_inc0.5236rad", "|9.6|30|vv")]
    [InlineData("sigma0_vv_9.6GHz theta=0.5236 (rad)", "|9.6|30|vv")]
    public void A_heading_gives_band_frequency_angle_and_polarisation_in_any_order(string heading, string expected) =>
        Assert.Equal([$"{expected}=-12"], Values($"n,{heading}\n3,-12\n"));

    [Theory]
    [InlineData("VV_102_30,VV_102_50", "102||30|vv=-1", "102||50|vv=-2")]
    [InlineData("VV_30_9.6GHz,VV_35_9.6GHz", "|9.6|30|vv=-1", "|9.6|35|vv=-2")]
    [InlineData("X_10_VV,Ka_35_VV", "X_10|||vv=-1", "Ka_35|||vv=-2")]
    [InlineData("VV_10,VV_35", "10|||vv=-1", "35|||vv=-2")]
    [InlineData("S_VV,C_VV", "S|||vv=-1", "C|||vv=-2")]
    public void A_bare_number_is_the_angle_only_where_it_can_be_nothing_else(string headings, params string[] expected) =>
        Assert.Equal(expected, Values($"{headings}\n-1,-2\n"));

    [Theory]
    [InlineData("IA", "30", 30.0)]
    [InlineData("Local incidence angle [deg]", "30", 30.0)]
    [InlineData("grazing angle", "60", 30.0)]
    [InlineData("slope angle", "30", null)]
    [InlineData("theta_soil", "30", null)]
    [InlineData("elevation angle", "30", null)]
    [InlineData("sigma0_db_HH_inc5", "3", null)]
    public void Only_a_heading_that_clearly_means_the_incidence_gives_it(string heading, string cell, double? expected) =>
        Assert.Equal(expected, Read($"{heading},vv\n{cell},-9\n")[0].IncidenceDeg);

    [Theory]
    [InlineData("Centre frequency (MHz)", "5400", 5.4)]
    [InlineData("freq", "5.4 GHz", 5.4)]
    [InlineData("wavelength_cm", "2.99792458", 10.0)]
    [InlineData("sampling frequency (Hz)", "50", null)]
    [InlineData("Tb_37GHz", "24", null)]
    public void Only_a_heading_that_clearly_means_the_frequency_gives_it(string heading, string cell, double? expected) =>
        Assert.Equal(expected, Read($"{heading},vv\n{cell},-9\n")[0].FreqGhz);

    [Theory]
    [InlineData("angle,gamma0_vv_db\n20,-9\n", "'gamma0_vv_db' is γ⁰")]
    [InlineData("angle,sigma_vv (dBsm)\n20,-9\n", "not normalised")]
    [InlineData("angle,sigma0_vv (0.1 dB)\n20,-90\n", "scaled")]
    [InlineData("angle,sigma0_xpol_db\n20,-9\n", "not named as vv")]
    [InlineData("angle,vv\n0.35,-9\n0.7,-11\n", "may be radians")]
    [InlineData("angle;vv\n20;-9.5\n30;-1,234\n", "thousands separator")]
    [InlineData("VV (dB),sigma_VV (dB)\n-9,0.4\n", "both 'VV (dB)' and 'sigma_VV (dB)'")]
    [InlineData("tx,sigma0_db\nH,-9\n", "half a polarisation")]
    [InlineData("a,b,sigma0_db\nhorizontal,vertical,-9\n", "half a polarisation")]
    [InlineData("channel,sigma0_db\nco,-9\ncross,-19\n", "not named as vv")]
    [InlineData("# VV and HH were measured\nangle,sigma0_db\n20,-9\n", "both vv and hh")]
    [InlineData("# Values are gamma0 in dB\nangle,VV\n20,-9\n", "γ⁰")]
    [InlineData("# The angle is from the horizontal\nangle,VV\n20,-9\n", "from the horizontal")]
    [InlineData("angle,g0_VV\n20,-9\n", "γ⁰")]
    [InlineData("angle,S21_VV_dB\n20,-39\n", "not normalised")]
    [InlineData("angle,Pr_VV_dB\n20,-39\n", "not normalised")]
    [InlineData("angle,gamma0,gamma0\n,VV,HH\n20,-9,-8\n", "'gamma0 VV' is γ⁰")]
    [InlineData("freq_hz,vv\n5.4,-9\n", "no radar's frequency")]
    [InlineData("freq,C_vv,Ku_vv\n5.4,-9,-8\n", "two bands")]
    public void Another_quantity_or_unit_is_refused_by_name(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory, MemberData(nameof(Ways))]
    public void Counts_and_deviations_go_with_their_own_series_and_the_rest_with_all(string way) =>
        Assert.Equal(
            [
                "31 102 -15 stdvvdb=0.5 nvv=17 tairdegc=-3.5 phpa=999",
                "31 133 -12 stdvvdb=0.25 nvv=16 tairdegc=-3.5 phpa=999",
                "1 133 -11 stdvvdb=0.75 nvv=15 snowdepthcm=12 phpa=1001",
            ],
            // Where words part in a key depends on the letter case of its heading.
            Sigma0Table
                .Read(_folder.As(way, "a.csv", Winter))
                .Where(row => row.Values.Count > 0)
                .Select(row =>
                    Invariant($"{row.Time.Value.Day} {row.Band} {row.Values[0].Db}")
                    + string.Concat(row.Others.Select(other => Invariant($" {other.Key.Replace("_", "")}={other.Value}")))
                )
        );

    [Fact]
    public void A_heading_with_a_word_added_is_no_second_band_and_a_results_own_key_is_never_overwritten()
    {
        Sigma0Row row = Assert.Single(
            Read("sigma0_vv_db,sigma0_vv_smoothed_db,sigma0_vv_low_db,sigma0_vv_high_db,snow_depth_m\n-9,-8,-10,-7,0.5\n")
        );

        Assert.Equal([new Sigma0Value("vv", -9, -10, -7)], row.Values);
        Assert.Equal(["sigma0_vv_smoothed_db", "table_snow_depth_m"], row.Others.Select(other => other.Key));
    }

    [Fact]
    public void The_user_is_told_what_was_taken_and_can_say_otherwise()
    {
        List<string> notes = [];
        var options = new TableOptions
        {
            Renamings = [("P_*_*", "sigma0_db_vv_*GHz_*deg"), ("junk", "")],
            FillValues = [0],
            Tell = notes.Add,
        };

        Assert.Equal(["|10|30|vv=-1"], Values("P_10_30,P_17_30,junk,depth\n-1,0,x,3\n", options));
        Assert.Contains(
            notes,
            note => note.EndsWith("'P_17_30' is taken as σ⁰ in dB, vv, 17 GHz, at 30°.", StringComparison.Ordinal)
        );
        Assert.EndsWith("carried along as depth.", notes[^1]);
        Assert.Equal(40, Read("incidence,tilt,vv\n1,40,-9\n", new() { Renamings = [("tilt", "angle")] })[0].IncidenceDeg);
        Assert.Contains("no column is named 'P_*_*'", Assert.Throws<InputException>(() => Read("vv\n-9\n", options)).Message);
    }

    [Theory]
    [InlineData("Coverage:\tLatitude: 67.3\nDate/Time\tInc angle [deg]\tSigma0 VV [dB] (Ku band)\n2020-01-03T10:00\t40\t-12\n")]
    [InlineData("TOA5,station\nTIMESTAMP,RECORD,Ku_VV_40deg,AirT\nTS,RN,dB,Deg C\n,,Avg,Smp\n2020-01-03 10:00:00,1,-12,-3\n")]
    [InlineData("time;angle;Ku_VV\n# checked; fine\n03.01.2020 10:00;40;-12,0\n")]
    public void Archives_and_loggers_lay_their_headers_out_in_their_own_ways(string text) =>
        Assert.Equal(["Ku||40|vv=-12"], Values(text));

    [Theory]
    [InlineData("tx,rx,sigma0_db\nH,V,-9\n", "vh")]
    [InlineData("Receive pol,Transmit pol,sigma0_db\nhorizontal,vertical,-9\n", "hv")]
    [InlineData("mode,sigma0_db\nH-H,-9\n", "hh")]
    [InlineData("# Polarization: hh\nn,sigma0_db\n1,-9\n", "hh")]
    [InlineData("# Backscatter in HV\nn,sigma0_db\n1,-9\n", "hv")]
    [InlineData("# Clock as HH:MM or YYYYMMDD HH MM\nn,sigma0_db\n1,-9\n", "vv")]
    [InlineData("VV_mean,VV_sigma\n-9,0.3\n", "vv")]
    [InlineData("# missing_value = -88\nvv,hh\n-88,-9\n", "hh")]
    public void The_polarisation_may_be_said_in_other_places(string text, string expected) =>
        Assert.Equal([$"|||{expected}=-9"], Values(text));

    [Fact]
    public void A_fill_value_with_a_thousands_separator_is_no_level() =>
        Assert.Equal(["|||vv=-9.5"], Values("n;vv\n1;-9.5\n2;-9,999\n"));

    [Fact]
    public void Damage_never_crashes_the_reader() => Saved.Fuzz("a.csv", Winter, path => Sigma0Table.Read(path), rounds: 400);

    private IReadOnlyList<Sigma0Row> Read(string text, TableOptions options = null) =>
        Sigma0Table.Read(DataTable.Read(_folder.Write("a.csv", text)), options ?? new());

    private IEnumerable<string> Values(string text, TableOptions options = null) =>
        Read(text, options)
            .SelectMany(row =>
                row.Values.Select(value =>
                    Invariant($"{row.Band}|{row.FreqGhz}|{row.IncidenceDeg}|{value.Polarisation}={value.Db}")
                )
            );
}
