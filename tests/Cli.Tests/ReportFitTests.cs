using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SnowRadar.Cli.Tests;

public sealed partial class ReportFitTests : IDisposable
{
    private static readonly (int Angle, double Db)[] Looks = [(0, 3), (30, -12), (40, -13), (50, -14.2)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_fit_to_the_far_level_is_drawn_through_what_the_tower_saw()
    {
        JsonNode report = await ReportAsync("--fit", "snowpack");

        JsonNode[] model = [.. report["model"].AsArray()];
        Assert.Equal(30, model.Min(row => (double)row["incidence_deg"]));
        foreach ((int angle, double db) in Looks.Skip(1))
            Assert.Equal(db, (double)model.Single(row => (double)row["incidence_deg"] == angle)["sigma0_vv_db"], 1.0);
        Assert.Contains(report["fit"].AsArray(), row => ((string)row[3]).Contains("σ⁰_far", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_fitted_ground_is_listed()
    {
        JsonNode report = await ReportAsync("--fit", "volume", "--density-kg-m3", "250", "--depth-m", "1");

        Assert.Contains("ground_sigma0_db", report["fit"].AsArray().Select(row => (string)row[0]));
    }

    private async Task<JsonNode> ReportAsync(params string[] flags)
    {
        var results = new JsonArray([
            .. Looks.Select(look => new JsonObject
            {
                ["id"] = $"look-{look.Angle}",
                ["band"] = "Ku",
                ["freq_ghz"] = 13.5,
                ["start_ghz"] = 13,
                ["stop_ghz"] = 14,
                ["incidence_deg"] = look.Angle,
                ["sigma0_vv_db"] = look.Db,
                ["sigma0_far_vv_db"] = look.Db + 3,
            }),
        ]);
        string source = _folder.Write("a.json", new JsonObject { ["results"] = results }.ToJsonString());
        await Snowradar.SucceedAsync(["report", source, "-o", _folder["a.html"], .. flags]);
        return JsonNode.Parse(Data().Match(File.ReadAllText(_folder["a.html"])).Groups[1].Value);
    }

    [GeneratedRegex("application/json\">(.*)</script>")]
    private static partial Regex Data();
}
