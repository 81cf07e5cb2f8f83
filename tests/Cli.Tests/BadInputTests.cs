using System.Net;
using System.Net.Sockets;
using System.Text;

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
        "\"sphere.s1p\"\nbackground = \"empty.s1p\"", "\"empty.s1p\"\nbackground = \"sphere.s1p\"", "Are the two swapped?")]
    public async Task A_faulty_campaign_is_refused_with_its_line_and_cause(string usual, string wrong, string expected) =>
        await AssertRefusedAsync(
            2, expected, "process", _folder.Write("campaign.toml", _campaign.Replace(usual, wrong)), "--format", "json");

    [Theory]
    [InlineData("empty", "the file is empty")]
    [InlineData("cut at a line", "but the calibration has 1601 points")]
    [InlineData("cut in a line", "Was the file saved completely?")]
    [InlineData("zeros", "holds only zeros")]
    public async Task A_faulty_sweep_is_refused_by_name(string fault, string expected)
    {
        string name = fault == "zeros" ? "sphere.s1p" : "empty.s1p", text = File.ReadAllText(_folder[name]);
        _folder.Write(name,
            fault switch { "empty" => "", "cut at a line" => text[..text.IndexOf('\n', 9000)], "cut in a line" => text[..(text.IndexOf('\n', 9000) + 4)], _ => Zeros(text) });
        Assert.Contains(name, await AssertRefusedAsync(2, expected, "process", _folder["campaign.toml"]));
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
        string encoding, string ending, string usual, string other)
    {
        string expected = (await Snowradar.RunAsync("process", _folder["campaign.toml"], "--format", "csv")).Output;
        if (other.StartsWith("Névé", StringComparison.Ordinal)) Directory.Move(_folder["i15"], _folder["Névé 15"]);
        File.WriteAllText(
            _folder["campaign.toml"], _campaign.Replace(usual, other).Replace("\n", ending), Encoding.GetEncoding(encoding));

        Assert.Equal(expected, (await Snowradar.RunAsync("process", _folder["campaign.toml"], "--format", "csv")).Output);
    }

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
    [InlineData("model volume --freq-ghz 5 --incidence-deg 30 --grain-radius-m 0.001 --density-kg-m3 1200 --depth-m 1",
        "--density-kg-m3 must lie between 0 and 917")]
    [InlineData("model near-range --range-m 2 --delta-db 1", "--delta-db (ground minus satellite) must be below 0")]
    [InlineData("model sphere --diameter-m 0.3", "--freq-ghz is needed")]
    [InlineData("model sphere --diameter-m 0.3 --freq-ghz 1:2:1e-9", "a range FROM:TO:STEP of at most")]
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
        await AssertRefusedAsync(1, "dashboard cannot listen", "station", "--data", _folder["s"], "--listen",
            $"{other.LocalEndpoint}", "--mqtt-listen", "127.0.0.1:0");
        await AssertRefusedAsync(1, "broker cannot listen", "station", "--data", _folder["s"], "--listen", "127.0.0.1:0",
            "--mqtt-listen", $"{other.LocalEndpoint}");

        using IDisposable first = Formats.Files.DataFolder.Lock(_folder["n"], "node");
        string[] node = ["node", "--config", Repository.PathOf("hardware/profiles/bench.toml"), "--broker",
            $"{other.LocalEndpoint}", "--data"];
        await AssertRefusedAsync(1, "in use by another snowradar", [.. node, _folder["n"]]);
        await AssertRefusedAsync(1, "Cannot write to the data folder", [.. node, _folder["campaign.toml/n"]]);
        await AssertRefusedAsync(
            1, "cannot be written", "export", _folder["campaign.toml"], "-o", _folder["campaign.toml/a.csv"]);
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
