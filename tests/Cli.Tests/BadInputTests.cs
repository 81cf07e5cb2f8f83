using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace SnowRadar.Cli.Tests;

public sealed class BadInputTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _campaign;

    public BadInputTests()
    {
        _folder.Copy(Snowradar.Case("uwb-plane-wave"));
        _campaign = File.ReadAllText(_folder["campaign.toml"]);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("height_m = 2.2", "height_m = -2", "campaign.toml:4: site.height_m must be a number from 0.1")]
    [InlineData("height_m", "hieght_m", "Is 'hieght_m' meant to be 'height_m'?")]
    [InlineData("[site]", "[site]\ncolour = 1", "campaign.toml:4: unknown key 'colour'")]
    [InlineData("stop_ghz = 13.9", "stop_ghz = 19", "campaign.toml:28: band 'Ku' (12.9 to 19 GHz) reaches outside the sweep")]
    [InlineData("i30/*.s1p", "i31/*.s1p", "no file matches 'i31/*.s1p'")]
    [InlineData("\"i30/*.s1p\"", "\"i30/*1.s1p\"", "one usable spot and no sky sweep")]
    [InlineData("file = \"sphere.s1p\"", "file = \"empty.s1p\"", "campaign.toml:11: the sphere is not in the calibration sweep")]
    [InlineData(
        "\"sphere.s1p\"\nbackground = \"empty.s1p\"",
        "\"empty.s1p\"\nbackground = \"sphere.s1p\"",
        "Are the two swapped?"
    )]
    public async Task A_faulty_campaign_is_refused_with_its_line_and_cause(string usual, string wrong, string expected) =>
        await AssertRefusedAsync(
            2,
            expected,
            "process",
            _folder.Write("campaign.toml", _campaign.Replace(usual, wrong)),
            "--format",
            "json"
        );

    [Theory]
    [InlineData("empty", "the file is empty")]
    [InlineData("cut at a line", "but the calibration has 1601 points")]
    [InlineData("cut in a line", "Was the file saved completely?")]
    [InlineData("cut in a number", "the file ends inside a number")]
    [InlineData("zeros", "holds only zeros")]
    [InlineData("zeros at the end", "has a dropout")]
    public async Task A_faulty_sweep_is_refused_by_name(string fault, string expected)
    {
        foreach (string name in new[] { "sphere.s1p", "empty.s1p" })
        {
            string text = File.ReadAllText(_folder[name]);
            int lineEnd = text.IndexOf('\n', 9000);
            _folder.Write(
                name,
                fault switch
                {
                    "empty" => "",
                    "cut at a line" => text[..lineEnd],
                    "cut in a line" => text[..(lineEnd + 4)],
                    "cut in a number" => text.TrimEnd()[..^4],
                    "zeros" => Zeros(text),
                    _ => text[..lineEnd] + Zeros(text[lineEnd..]),
                }
            );
            Run run = await Snowradar.RunAsync("process", _folder["campaign.toml"]);

            // A sweep cut at a line is a sweep of a narrower band, so it is the other that does not fit.
            Assert.Equal((2, ""), (run.ExitCode, run.Output));
            if (fault != "cut at a line" || name == "empty.s1p")
                Assert.Matches($"{name}.*{Regex.Escape(expected)}", run.Error);
            _folder.Write(name, text);
        }
    }

    [Theory]
    [InlineData("ku-quadpol", "\"sphere.s2p\"", "\"i20/05.s2p\"", "weak_calibration")]
    [InlineData("l-quadpol", "\"sphere.s2p\"", "\"i35/00.s2p\"", "weak_calibration")]
    [InlineData("uwb-plane-wave", "\"sphere.s1p\"", "\"i15/00.s1p\"", "weak_calibration")]
    [InlineData("l-quadpol", "\"sky.s2p\"", "\"i35/00.s2p\"", "clutter_in_gate")]
    [InlineData("ku-quadpol", "range_m = 10.0", "range_m = 12.0", "surface_below_ground")]
    public async Task A_slip_that_still_gives_numbers_is_flagged(string name, string usual, string wrong, string flag)
    {
        using var folder = new TempFolder();
        folder.Copy(Snowradar.Case(name));
        string campaign = folder["campaign.toml"];
        Assert.DoesNotContain(flag, (await Snowradar.RunAsync("process", campaign, "--format", "csv")).Output);

        File.WriteAllText(campaign, File.ReadAllText(campaign).Replace(usual, wrong));
        Run run = await Snowradar.RunAsync("process", campaign, "--format", "json");

        Assert.Contains(flag, run.Rows()[0]["flags"].ToJsonString());
        Assert.Equal(wrong.Contains('/'), run.Error.Contains("not taken as a spot"));
    }

    [Theory]
    [InlineData("export")]
    [InlineData("report")]
    public async Task The_source_is_never_overwritten(string command)
    {
        const string Table = "freq_ghz,incidence_deg,sigma0_vv_db,site\n5.3,20,-10,A\n";
        await AssertRefusedAsync(
            2,
            "would be overwritten",
            command,
            _folder.Write("mine.csv", Table),
            "-o",
            _folder["i15/../mine.csv"]
        );
        Assert.Equal(Table, File.ReadAllText(_folder["mine.csv"]));
    }

    [Fact]
    public async Task An_mdt_file_that_is_cut_or_doubled_is_refused()
    {
        string text = File.ReadAllText(Snowradar.Case("models/Ku02191349.mdt"));
        await AssertRefusedAsync(2, "ends inside a number", "inspect", _folder.Write("a.mdt", text.TrimEnd()[..^4]));
        await AssertRefusedAsync(2, "no echo has more than 1", "inspect", _folder.Write("a.mdt", text.TrimEnd()[..^4] + "\n"));
        await AssertRefusedAsync(2, "a second measurement", "inspect", _folder.Write("a.mdt", text + text));
    }

    [Fact]
    public async Task A_spot_of_zeros_is_left_out_by_name_and_flagged()
    {
        string spot = Directory.GetFiles(_folder["i15"]).Order().First();
        File.WriteAllText(spot, Zeros(File.ReadAllText(spot)));

        Run run = await Snowradar.RunAsync("process", _folder["campaign.toml"], "--format", "json");

        Assert.Contains($"{spot}: left out", run.Error);
        Assert.Equal([3, 3, 3, 4, 4, 4], run.Rows().Select(row => (int)row["spots"]));
        Assert.Contains("sweep_rejected", run.Rows()[0]["flags"].ToJsonString());
    }

    [Theory]
    [InlineData("utf-16", "\r\n", "i15/", "i15\\")]
    [InlineData("latin1", "\r", "i15/", "Névé 15/")]
    [InlineData("utf-8", "\n", "height_m = 2.2", "HEIGHT_M = 2,2")]
    [InlineData("utf-8", "\n", "0.2286", "2.286D-1")]
    public async Task A_campaign_as_people_save_it_gives_the_same_results(
        string encoding,
        string ending,
        string usual,
        string other
    )
    {
        string expected = (await Snowradar.RunAsync("process", _folder["campaign.toml"], "--format", "csv")).Output;
        if (other.StartsWith("Névé", StringComparison.Ordinal))
            Directory.Move(_folder["i15"], _folder["Névé 15"]);
        File.WriteAllText(
            _folder["campaign.toml"],
            _campaign.Replace(usual, other).Replace("\n", ending),
            Encoding.GetEncoding(encoding)
        );

        Assert.Equal(expected, (await Snowradar.RunAsync("process", _folder["campaign.toml"], "--format", "csv")).Output);
    }

    [Theory, InlineData("process"), InlineData("fit stare")]
    public async Task A_folder_stands_for_its_campaign(string command)
    {
        Run byFile = await Snowradar.RunAsync([.. command.Split(' '), _folder["campaign.toml"]]),
            byFolder = await Snowradar.RunAsync([.. command.Split(' '), _folder.Path]);

        Assert.Equal((byFile.ExitCode, byFile.Output), (byFolder.ExitCode, byFolder.Output));
        Assert.DoesNotContain("folder", byFolder.Error);
    }

    [Theory, InlineData("process"), InlineData("export")]
    public async Task A_folder_with_several_campaigns_says_which_are_left_out(string command)
    {
        _folder.Write("campaign.toml", _campaign);
        _folder.Write("campaign-2.toml", _campaign);
        string[] output = command == "export" ? ["--output", _folder["results.csv"]] : [];

        Run run = await Snowradar.RunAsync([command, _folder.Path, .. output]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("campaign-2.toml", run.Error);
    }

    [Fact]
    public async Task The_list_of_commands_keeps_each_description_beside_its_name() =>
        Assert.Matches(@"\n  demo {1,25}Watch", (await Snowradar.RunAsync("--help")).Output);

    [Fact]
    public async Task A_damaged_campaign_gives_results_or_a_refusal_and_never_a_fault()
    {
        var random = new Random(1);
        for (int round = 0; round < Mutation.Rounds(400); round++)
        {
            File.WriteAllBytes(_folder["campaign.toml"], random.Mutate(Encoding.UTF8.GetBytes(_campaign)));
            Run run = await Snowradar.RunAsync("process", _folder["campaign.toml"], "--format", "json");
            Assert.True(run.ExitCode is 0 or 2, run.Error + File.ReadAllText(_folder["campaign.toml"]));
        }
    }

    [Theory]
    [InlineData("model snowpack --freq-ghz 10 --incidence-deg 40 --ground-permittivity 4-0.5j --format json --pit")]
    [InlineData("fit melt --format json")]
    public async Task A_damaged_table_gives_an_answer_or_a_refusal_and_never_a_fault(string command)
    {
        byte[] table = Encoding.UTF8.GetBytes(
            command.EndsWith("--pit", StringComparison.Ordinal)
                ? "thickness_cm,density,ssa_m2_kg,temperature_c\n10,110,45,-15\n25,250,12,-6\n"
                : "time,freq_ghz,incidence,VV\n"
                    + string.Concat(Enumerable.Range(1, 7).Select(day => $"2026-03-0{day},10,40,-{9 + day / 6 * 5}\n"))
        );
        var random = new Random(1);
        HashSet<int> exitCodes = [];
        for (int round = 0; round < Mutation.Rounds(150); round++)
        {
            File.WriteAllBytes(_folder["table.csv"], random.Mutate(table));
            Run run = await Snowradar.RunAsync([.. command.Split(' '), _folder["table.csv"]]);
            Assert.True(run.ExitCode is 0 or 2, run.Error + File.ReadAllText(_folder["table.csv"]));
            exitCodes.Add(run.ExitCode);
        }
        Assert.Equal(2, exitCodes.Count);
    }

    [Theory]
    [InlineData(
        "model volume --freq-ghz 5 --incidence-deg 30 --grain-radius-m 0.001 --density-kg-m3 1200 --depth-m 1",
        "--density-kg-m3 must lie between 0 and 917"
    )]
    [InlineData("model near-range --range-m 2 --delta-db 1", "--delta-db (ground minus satellite) must be below 0")]
    [InlineData("model sphere --diameter-m 0.3", "--freq-ghz is needed")]
    [InlineData("model sphere --diameter-m 0.3 --freq-ghz 1:2:1e-9", "a range FROM:TO:STEP of at most")]
    [InlineData("process spot.S2P", "needs a campaign file")]
    [InlineData("profile nothing.s1p", "no such file")]
    [InlineData("station --broker mqtt://user:secret@127.0.0.1", "must not hold a login")]
    [InlineData("send a/# park", "a node's name must be")]
    public Task A_wrong_command_is_refused_by_name(string command, string expected) =>
        AssertRefusedAsync(2, expected, command.Split(' '));

    [Fact]
    public async Task A_port_in_use_a_shared_data_folder_and_an_unwritable_place_fail_with_the_cause()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        await AssertRefusedAsync(
            1,
            "dashboard cannot listen",
            "station",
            "--data",
            _folder["s"],
            "--listen",
            $"{other.LocalEndpoint}",
            "--mqtt-listen",
            "127.0.0.1:0"
        );
        await AssertRefusedAsync(
            1,
            "broker cannot listen",
            "station",
            "--data",
            _folder["s"],
            "--listen",
            "127.0.0.1:0",
            "--mqtt-listen",
            $"{other.LocalEndpoint}"
        );

        using IDisposable first = Formats.Files.DataFolder.Lock(_folder["n"], "node");
        string[] node =
        [
            "node",
            "--config",
            Repository.PathOf("hardware/profiles/bench.toml"),
            "--broker",
            $"{other.LocalEndpoint}",
            "--data",
        ];
        await AssertRefusedAsync(1, "in use by another snowradar", [.. node, _folder["n"]]);
        await AssertRefusedAsync(1, "Cannot write to the data folder", [.. node, _folder["campaign.toml/n"]]);
        await AssertRefusedAsync(
            1,
            "cannot be written",
            "export",
            _folder["campaign.toml"],
            "-o",
            _folder["campaign.toml/a.csv"]
        );
    }

    [Fact]
    public async Task Emulated_and_real_devices_never_share_a_calibration()
    {
        using var analyser = new TcpListener(IPAddress.Loopback, 0);
        analyser.Start();
        string real = $$"""
            version = 1
            [node]
            name = "tower"
            [site]
            height_m = 6.0
            [scan]
            incidence_deg = [40]
            [mount]
            driver = "fixed"
            incidence_deg = 40
            [[radar]]
            name = "Ku"
            start_ghz = 13.0
            stop_ghz = 14.0
            points = 201
            polarisations = ["vv"]
            analyser = { driver = "copper-mountain", tcp = "{{analyser.LocalEndpoint}}" }
            antenna = { beamwidth_deg = 8 }
            calibration = { target = "sphere", diameter_m = 0.3048, range_m = 5.0 }
            band = { name = "Ku", start_ghz = 13.0, stop_ghz = 14.0 }

            """;
        string[] Calibrate(string settings) =>
            ["calibrate", "--config", _folder.Write("node.toml", settings), "--data", _folder["n"]];

        await Snowradar.SucceedAsync(Calibrate(real + "[bench]\nseed = 1\n"));
        await AssertRefusedAsync(2, "holds data of emulated devices", Calibrate(real));
        await Snowradar.SucceedAsync(Calibrate(real + "[bench]\nseed = 1\n"));

        File.Delete(_folder["n/simulated"]);
        await AssertRefusedAsync(2, "holds data of real devices", Calibrate(real + "[bench]\nseed = 1\n"));
        Assert.False(analyser.Pending());
    }

    private static string Zeros(string sweep) =>
        string.Join('\n', sweep.Split('\n').Select(line => line is [>= '0' and <= '9', ..] ? line.Split(' ')[0] + " 0 0" : line));

    private static async Task<string> AssertRefusedAsync(int exitCode, string expected, params string[] arguments)
    {
        Run run = await Snowradar.RunAsync(arguments);
        Assert.Contains(expected, run.Error);
        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.DoesNotContain("   at ", run.Error);
        return run.Error;
    }
}
