using System.Text.Json.Nodes;
using static System.FormattableString;

namespace SnowRadar.Cli.Tests;

public sealed class FitTests : IDisposable
{
    // 0.75 m of snow, over a ground whose echo falls with angle.
    private const string ShallowScan =
        "10,30,-14.9\n10,40,-15.98\n10,50,-17.03\n10,60,-18.04\n17,30,-11.05\n17,40,-11.87\n17,50,-12.62\n17,60,-13.28";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> SmrtCases =>
        ["alpine-ku-frozen", "taiga-ku-frozen", "taiga-ku-volume-only", "hoar-ku-low", "rounded-ku", "two-layers-on-flat-ice"];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(SmrtCases))]
    public async Task The_scale_of_a_misread_pit_is_found_from_SMRTs_backscatter(string name)
    {
        JsonNode known = JsonNode.Parse(File.ReadAllText(Snowradar.Case($"snowpack/{name}.expected.json")));
        string[] flags = [.. known["arguments"].AsArray().Skip(8).Select(each => (string)each)];
        string table = _folder.Write(
            "a.csv",
            "freq_ghz,incidence_deg,vv_db,hh_db\n"
                + $"{known["arguments"][5]},{known["arguments"][7]},"
                + $"{known["rows"][0]["sigma0_vv_db"][0]},{known["rows"][0]["sigma0_hh_db"][0]}\n"
        );
        // The pit as it would be if its correlation lengths had been read a fifth too short.
        IEnumerable<string> layers = File.ReadLines(Snowradar.Case($"snowpack/{name}.csv"))
            .Select(line => line.Split(','))
            .Select(cells =>
                string.Join(
                    ',',
                    cells[0],
                    cells[1],
                    double.TryParse(cells[2], out double m) ? Invariant($"{m / 1.25}") : cells[2],
                    cells[3]
                )
            );
        string[] ground = flags.Length switch
        {
            0 => ["--ground-permittivity", "1.6", "--ground-rms-height-m", "0"],
            2 => [.. flags, "--ground-rms-height-m", "0"],
            _ => flags,
        };

        JsonObject scale = Assert.Single(
            await Snowradar.RowsAsync([
                "fit",
                "snowpack",
                table,
                "--pit",
                _folder.Write("pit.csv", string.Join('\n', layers) + "\n"),
                .. ground,
            ])
        );

        Assert.Equal(1.25, (double)scale["value"], 0.06);
        Assert.InRange(1.25, (double)scale["low"], (double)scale["high"]);
    }

    [Fact]
    public async Task A_pit_of_specific_surface_areas_gives_SMRTs_answer_and_says_what_was_assumed()
    {
        // With a polydispersity of 0.6 this is the pit rounded-ku, whose correlation length is 0.15 mm.
        string pit = _folder.Write("pit.csv", "thickness_cm,density,ssa_m2_kg\n100,300,11.742\n");

        JsonObject row = (
            await Snowradar.RowsAsync("model", "snowpack", "--pit", pit, "--freq-ghz", "17.2", "--incidence-deg", "40")
        )[0];

        Assert.Equal(-16.2, (double)row["sigma0_vv_db"], 0.25);
        Assert.Equal(["polydispersity_assumed", "temperature_assumed", "no_ground"], Flags(row));
    }

    [Theory]
    [InlineData("0.3,0.25,0.0001", "", "pit.csv:2")]
    [InlineData("0.3,250,0.15", "", "correlation_length_m")]
    [InlineData("0.3,250,0.0001", "--ground-rms-height-m 0.002", "--ground-permittivity is needed")]
    [InlineData("0.3,250,0.0001", "--ground-permittivity 1.1", "--ground-permittivity must be at least")]
    public async Task An_impossible_pit_or_ground_is_refused_by_name(string layer, string flags, string cause)
    {
        string pit = _folder.Write("pit.csv", $"thickness_m,density,correlation_length_m\n{layer}\n");

        Run run = await Snowradar.RunAsync([
            "model",
            "snowpack",
            "--pit",
            pit,
            .. $"--freq-ghz 17 --incidence-deg 40 {flags}".Trim().Split(' '),
        ]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_shallow_pack_on_unknown_ground_is_not_called_deep()
    {
        Run run = await Snowradar.RunAsync("fit", "volume", Season(days: 25), "--density-kg-m3", "220", "--format", "json");

        Assert.InRange((double?)run.Rows()[1]["low"] ?? 0, 0, 0.75);
        Assert.NotNull(JsonNode.Parse(run.Output)["ground_verdict"]);
    }

    [Fact]
    public async Task A_series_has_every_scan_with_its_own_flags()
    {
        string table = Season(
            days: 3,
            day =>
                day == 2 ? "few_looks"
                : day == 3 ? "angle_mismatch"
                : ""
        );
        string[] fit = ["fit", "volume", table, "--density-kg-m3", "220", "--depth-m", "0.75", "--ground-sigma0-db", "-20"];

        JsonObject[] rows = await Snowradar.RowsAsync([.. fit, "--by", "scan"]);

        Assert.Equal([1, 2, 3], rows.Select(row => ((DateTime)row["time"]).Day));
        Assert.Equal(["determined", "determined", "undetermined"], rows.Select(row => (string)row["verdict"]));
        Assert.Equal([false, true, false], rows.Select(row => Flags(row).Contains("few_looks")));
        Assert.Contains("angle_mismatch", Flags(rows[2]));
        Assert.Contains("few_looks", (await Snowradar.RunAsync([.. fit, "--format", "csv"])).Output);
    }

    [Fact]
    public async Task A_fit_of_water_equivalent_states_its_priors()
    {
        JsonObject water = (await Snowradar.RowsAsync("fit", "snowpack", Season(days: 1), "--prior-swe-mm", "140,200"))[0];

        Assert.Equal(
            ("snow_water_equivalent_mm", 140, 200),
            ((string)water["parameter"], (int)water["prior_low"], (int)water["prior_high"])
        );
        Assert.Equal("undetermined", (string)water["verdict"]);
    }

    [Fact]
    public async Task A_transect_keeps_each_rows_time_frequency_angle_and_flags()
    {
        string table = _folder.Write(
            "t.csv",
            "time,freq,angle,VV,flags\n2024-02-01,17,40,-13,\n2024-02-08,13.5,50,-12,low_snr\n"
        );

        JsonObject row = (await Snowradar.RowsAsync("model", "depth", "--transect", table, "--saturation-db", "-4"))[1];

        Assert.Equal(
            ("2024-02-08T00:00:00Z", 13.5, 50),
            ((string)row["time"], (double)row["freq_ghz"], (double)row["incidence_deg"])
        );
        Assert.Equal(["low_snr", "ground_ignored", "mixed_frequencies"], Flags(row));
    }

    [Theory]
    [InlineData("10,40,-8\n13,40,-15\n17,40,-25", "", "falls_with_frequency")]
    [InlineData("10,30,-17\n10,50,-21\n17,30,-19\n17,50,-23", "--grain-radius-m 0.0002", "falls_with_frequency")]
    [InlineData(
        "10,30,-15\n10,50,-16.6\n16.7,30,-9.2\n16.7,50,-10.8",
        "--grain-radius-m 0.0001 --ground-sigma0-db -20",
        "implausible_depth"
    )]
    public async Task What_no_dry_seasonal_pack_explains_gives_no_depth(string looks, string flags, string expected)
    {
        string table = _folder.Write("a.csv", $"freq,angle,VV\n{looks}\n");

        Run run = await Snowradar.RunAsync([
            "fit",
            "volume",
            table,
            .. $"--density-kg-m3 250 --format json {flags}".Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.All(run.Rows(), row => Assert.Equal("undetermined", (string)row["verdict"]));
        Assert.Contains(expected, Flags(JsonNode.Parse(run.Output).AsObject()));
    }

    [Fact]
    public async Task A_calibration_counts_with_the_error_that_its_results_state()
    {
        _folder.Copy(Snowradar.Case("firn-c-band"));
        string campaign = _folder.Write(
            "poor.toml",
            File.ReadAllText(_folder["campaign.toml"]).Replace("[calibration]", "[calibration]\nerror_db = 6.58")
        );
        async Task<(double ErrorDb, double Width)> FitAsync(params string[] flags)
        {
            Run run = await Snowradar.RunAsync([
                "fit",
                "volume",
                campaign,
                "--density-kg-m3",
                "350",
                "--depth-m",
                "50",
                "--ground-sigma0-db",
                "-40",
                "--format",
                "json",
                .. flags,
            ]);
            JsonObject radius = Assert.Single(run.Rows());
            return ((double)JsonNode.Parse(run.Output)["calibration_error_db"], (double)radius["high"] / (double)radius["low"]);
        }

        var (stated, overruled) = (await FitAsync(), await FitAsync("--calibration-error-db", "0.5"));

        // 90% of a normal distribution lie within 1.645 standard deviations.
        Assert.Equal((4, 0.5), (Math.Round(stated.ErrorDb, 2), overruled.ErrorDb));
        Assert.True(stated.Width > 1.1 * overruled.Width);
    }

    private static string[] Flags(JsonObject row) => [.. row["flags"].AsArray().Select(flag => (string)flag)];

    private string Season(int days, Func<int, string> flagOn = null) =>
        _folder.Write(
            "season.csv",
            "time,freq_ghz,incidence_deg,sigma0_vv_db,flags\n"
                + string.Concat(
                    from day in Enumerable.Range(1, days)
                    from look in ShallowScan.Split('\n')
                    select $"2024-02-{day:00},{look},{flagOn?.Invoke(day)}\n"
                )
        );
}
