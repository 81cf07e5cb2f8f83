using System.Text.Json.Nodes;
using SnowRadar.Formats.Sweeps;

namespace SnowRadar.Cli.Tests;

/// <summary>Other instruments' tables, through the commands.</summary>
public sealed class ForeignTableTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_campaign_says_once_how_it_read_sweeps_with_no_headings()
    {
        _folder.Copy(Snowradar.Case("firn-c-band"));
        foreach (string path in Directory.GetFiles(_folder.Path, "*.s1p", SearchOption.AllDirectories))
        {
            SweepData sweep = SweepFile.Read(path);
            (_, float[] re, float[] im) = sweep.Parameters[0];
            File.WriteAllLines(
                Path.ChangeExtension(path, "csv"),
                re.Select((_, i) => FormattableString.Invariant($"{sweep.StartHz + i * sweep.StepHz},{re[i]:E8},{im[i]:E8}"))
            );
        }
        string campaign = _folder.Write("csv.toml", File.ReadAllText(_folder["campaign.toml"]).Replace(".s1p", ".csv"));

        Run run = await Snowradar.RunAsync("process", campaign);

        Assert.Equal(0, run.ExitCode);
        Assert.Single(run.Error.Split('\n'), line => line.Contains("names no parameter", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_published_winter_is_exported_as_it_is_and_reads_back()
    {
        string table = _folder.Write("winter.csv", PublishedWinter.Text);

        Run run = await Snowradar.RunAsync("export", table, "-o", _folder["a.csv"]);
        JsonObject[] results = await ExportedAsync(_folder["a.csv"]);

        Assert.Contains("'time_stamp yyyy/mm/dd HH:MM' is taken as the time, in UTC+02:00.", run.Error);
        Assert.Contains("the bands '102', '167' have no frequency", run.Error);
        Assert.Equal(4 * 180, results.Length);
        Assert.Equal(
            """{"id":"line-19-4","time":"2011-11-03T10:00:00Z","band":"167","incidence_deg":50,"sigma0_vv_db":-15.53,"flags":[],"""
                + """ "std_vv_db":0.5,"n_vv_count":17,"air_temperature_deg_c":0,"snow_depth_cm":7,"swe_mm_w_e":14}"""[1..],
            results[4 * 13 + 3].ToJsonString()
        );
        Assert.DoesNotContain("99999", File.ReadAllText(_folder["a.csv"]));
    }

    [Fact]
    public async Task Bands_with_no_frequency_are_selected_by_name_in_xarray()
    {
        string python = await ExternalProgram.RequirePythonAsync("xarray");
        await Snowradar.SucceedAsync("export", _folder.Write("winter.csv", PublishedWinter.Text), "-o", _folder["a.nc"]);

        string seen = await Child.RunAsync(
            python,
            "-W",
            "ignore",
            "-c",
            $"""
            import xarray
            look = xarray.open_dataset('{_folder["a.nc"]}').sel(time='2011-11-03T10:00', band='167', incidence=50)
            print(look.sigma0_vv_db.item(), look.snow_depth_cm.item(), look.snow_depth_cm.units)
            """
        );

        Assert.Equal("-15.53 7.0 cm", seen);
    }

    [Fact]
    public async Task A_fit_asks_for_the_frequencies_and_takes_them()
    {
        string[] fit =
        [
            "fit",
            "volume",
            _folder.Write("t.csv", "IA,Ku_VV,Ka_VV\n30,-12,-8\n"),
            "--density-kg-m3",
            "250",
            "--depth-m",
            "1",
        ];

        Assert.Contains("--band-ghz 'Ku=GHZ,Ka=GHZ'", (await Snowradar.RunAsync(fit)).Error);
        Assert.Contains("one frequency cannot serve", (await Snowradar.RunAsync([.. fit, "--freq-ghz", "13.5"])).Error);
        Run run = await Snowradar.RunAsync([.. fit, "--band-ghz", "ku=13.5,Ka=35", "--format", "json"]);
        Assert.Equal(
            [(13.5, -12), (35, -8)],
            run.Rows("residuals").Select(row => ((double)row["freq_ghz"], (double)row["sigma0_db"]))
        );
    }

    [Theory]
    [InlineData("export SOURCE -o OUT.csv --freq-ghz 13.5")]
    [InlineData("report SOURCE -o OUT.html --freq-ghz 13.5")]
    [InlineData("fit surface SOURCE --permittivity 3.2 --band-ghz unnamed=5.3")]
    [InlineData("model depth --transect SOURCE --saturation-db -4")]
    public async Task Every_command_that_reads_a_table_takes_the_flags_that_its_errors_name(string line)
    {
        string table = _folder.Write("t.csv", "local time,echo\n2024-02-03 12:00,-12\n2024-02-04 12:00,-13\n");
        string[] command = [.. line.Split(' ').Select(word => word.Replace("SOURCE", table).Replace("OUT", _folder["out"]))];

        foreach (
            (string flag, string value) in new[] { ("--column", "echo=vv"), ("--time-zone", "MST"), ("--incidence-deg", "40") }
        )
        {
            Assert.Contains(flag, (await Snowradar.RunAsync(command)).Error);
            command = [.. command, flag, value];
        }
        await Snowradar.SucceedAsync(command);
    }

    [Theory]
    [InlineData("1,39.97\n2,40.01\n3,40.2\n1,29.99\n2,30.03", "40 40 40 30 30")]
    [InlineData("1,33.42\n2,33.38\n3,39", "33.4 33.4 39")]
    [InlineData("1,40\n1,40.25\n1,40.5", "40 40.25 40.5")]
    [InlineData("1,40\n2,40.5\n3,39.97", "40 40.5 40")]
    public async Task Scattered_angles_are_one_series_and_small_steps_are_not(string rows, string expected)
    {
        string[] lines = rows.Split('\n');
        JsonObject[] results = await ExportedAsync(
            _folder.Write("t.csv", "date,angle,vv\n" + string.Concat(lines.Select(line => $"2024-02-0{line},-9\n")))
        );

        Assert.Equal(expected, string.Join(' ', results.Select(result => result["incidence_deg"])));
        Assert.Equal(
            lines.Select(line => line[2..]),
            results.Select(result => $"{result["measured_incidence_deg"] ?? result["incidence_deg"]}")
        );
    }

    [Fact]
    public async Task A_line_for_each_polarisation_keeps_what_each_line_carries()
    {
        JsonObject result = Assert.Single(
            await ExportedAsync(_folder.Write("t.csv", "angle,pol,sigma0,std,depth\n40,VV,-9,0.5,7\n40,HH,-8,0.25,7\n"))
        );

        Assert.Equal(
            "-9 -8 0.5 0.25 7",
            string.Join(' ', "sigma0_vv_db sigma0_hh_db std_vv std_hh depth".Split(' ').Select(key => result[key]))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_failed_export_to_a_folder_leaves_nothing(bool exists)
    {
        // The second band's name is too long for a file.
        static string Result(string band) =>
            $$"""
                {"id":"a","band":"{{band}}","freq_ghz":5,"start_ghz":5,"stop_ghz":5,"incidence_deg":40,
                 "mueller":[[1,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,0,1]]}
                """;
        string source = _folder.Write("in.json", $$"""{"results":[{{Result("C")}},{{Result(new string('x', 300))}}]}""");
        if (exists)
            Directory.CreateDirectory(_folder["out"]);
        string[] before = Directory.GetFileSystemEntries(_folder.Path, "*", SearchOption.AllDirectories);

        Run run = await Snowradar.RunAsync("export", source, "--as", "mdt", "-o", _folder["out"]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Equal(before, Directory.GetFileSystemEntries(_folder.Path, "*", SearchOption.AllDirectories));
        await Snowradar.SucceedAsync(
            "export",
            _folder.Write("in.json", $$"""{"results":[{{Result("C")}}]}"""),
            "--as",
            "mdt",
            "-o",
            _folder["out"]
        );
        Assert.Equal([_folder["out/C.mdt"]], Directory.GetFileSystemEntries(_folder["out"]));
    }

    private async Task<JsonObject[]> ExportedAsync(string source)
    {
        await Snowradar.SucceedAsync("export", source, "-o", _folder["out.json"]);
        return [.. JsonNode.Parse(File.ReadAllText(_folder["out.json"]))["results"].AsArray().Cast<JsonObject>()];
    }
}
