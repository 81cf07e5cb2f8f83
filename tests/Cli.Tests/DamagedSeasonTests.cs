using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SnowRadar.Cli.Tests;

/// <summary>What the commands make of a stored season that has been damaged, or is asked for wrongly.</summary>
public sealed class DamagedSeasonTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public DamagedSeasonTests() => _folder.Copy(Repository.PathOf("tests/Cli.Tests/Samples/version-1"));

    private string[] Segments => [.. Directory.GetFiles(_folder["node/archive"]).Order()];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_lost_calibration_is_not_replaced_unless_asked()
    {
        byte[] bytes = File.ReadAllBytes(Segments[0]);
        string label = System.Text.Encoding.ASCII.GetString(bytes);
        string echoId = System.Text.RegularExpressions.Regex.Match(label, "\"echo\":\"([0-9a-f]+)").Groups[1].Value;
        bytes[label.IndexOf(echoId, StringComparison.Ordinal) + 100] ^= 1;
        File.WriteAllBytes(Segments[0], bytes);

        Run plain = await ReprocessAsync(),
            asked = await ReprocessAsync("--calibration", "newest");

        Assert.Contains("its calibration is lost", plain.Error);
        Assert.Equal((1, 1, 3), (plain.ExitCode, Count(plain), Count(asked)));
    }

    [Fact]
    public async Task A_mistyped_target_is_pointed_out_and_corrected_only_when_asked()
    {
        string config = _folder.Write(
            "node.toml",
            File.ReadAllText(_folder["node.toml"]).Replace("diameter_m = 0.3,", "diameter_m = 0.6,")
        );

        Run plain = await ReprocessAsync("--config", config),
            asked = await ReprocessAsync("--config", config, "--correct-target");

        Assert.Contains("stored as a 0.3 m sphere at 6 m, but the settings say a 0.6 m sphere at 6 m", plain.Error);
        Assert.DoesNotContain("sphere", asked.Error);
        // Four times the cross-section; the Mie ripple and the nearer surface move that a little.
        Assert.Equal(6.02, (double)asked.Rows()[0]["sigma0_hh_db"] - (double)plain.Rows()[0]["sigma0_hh_db"], 0.6);
    }

    [Fact]
    public async Task An_empty_and_a_missing_file_are_reported()
    {
        File.WriteAllBytes(_folder["node/archive/00000009.sraw"], []);

        Run run = await ReprocessAsync();

        Assert.Contains("00000009.sraw: the file is empty", run.Error);
        Assert.Contains("6 of the files before this one are missing", run.Error);
        Assert.Equal((1, 3), (run.ExitCode, Count(run)));
        Assert.Equal(
            1,
            (await Snowradar.RunAsync("fit", "volume", _folder["node"], "--density-kg-m3", "300", "--depth-m", "1")).ExitCode
        );
    }

    [Fact]
    public async Task Settings_that_miss_a_radar_and_a_choice_that_matches_nothing_are_reported()
    {
        string settings = File.ReadAllText(_folder["node.toml"]).Replace("name = \"Ku\"", "name = \"K\"");
        Assert.Contains(
            "no radar Ku, so it keeps",
            (await ReprocessAsync("--config", _folder.Write("node.toml", settings))).Error
        );

        Run none = await ReprocessAsync("--radar", "X");
        Assert.Equal((2, ""), (none.ExitCode, none.Output));
        Assert.Contains("no look in the archive matches", none.Error);
    }

    [Fact]
    public async Task A_damaged_database_is_named()
    {
        string path = _folder["station/station.db"];
        byte[] bytes = File.ReadAllBytes(path);
        bytes.AsSpan(8192).Fill(0x55);
        File.WriteAllBytes(path, bytes);

        Run run = await Snowradar.RunAsync("export", _folder["station"], "-o", _folder["a.csv"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("station.db: is damaged", run.Error);
    }

    [Fact]
    public async Task Results_come_back_whole_from_their_own_CSV()
    {
        await Snowradar.SucceedAsync("export", _folder["node"], "-o", _folder["a.csv"]);
        await Snowradar.SucceedAsync("export", _folder["a.csv"], "-o", _folder["a.json"]);
        Assert.Equal((await ReprocessAsync()).Output, File.ReadAllText(_folder["a.json"]));

        string campaign = Snowradar.Case("ku-quadpol/campaign.toml");
        string csv = (await Snowradar.RunAsync("process", campaign, "--format", "csv")).Output;
        await Snowradar.SucceedAsync(
            "export",
            _folder.Write("b.csv", Regex.Replace(csv.Replace(',', ';'), @"(?<=;-?\d+)\.(?=[^;.]*;)", ",")),
            "-o",
            _folder["b.json"]
        );
        Assert.Equal(
            (await Snowradar.RunAsync("process", campaign, "--format", "json")).Output,
            File.ReadAllText(_folder["b.json"])
        );
    }

    private static int Count(Run run) => JsonNode.Parse(run.Output)["results"].AsArray().Count;

    private Task<Run> ReprocessAsync(params string[] more) =>
        Snowradar.RunAsync(["reprocess", "--data", _folder["node"], "--format", "json", .. more]);
}
