using System.Text.Json.Nodes;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests.Lasting;

/// <summary>
/// A season as version 1 left it: two scans at the station, one more in the outbox, all three in the archive. Never rewrite it.
/// </summary>
public sealed class StoredDataTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public StoredDataTests() => _folder.Copy(Repository.PathOf("tests/Cli.Tests/Samples/version-1"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_archive_its_settings_and_the_calibration_give_the_results_of_the_time()
    {
        JsonArray then = JsonNode.Parse(File.ReadAllText(_folder["results.json"]))["results"].AsArray();
        foreach (
            string[] more in new string[][]
            {
                ["--data", _folder["node"]],
                ["--config", _folder["node.toml"], "--calibration", "newest"],
            }
        )
        {
            JsonObject[] now = await Snowradar.RowsAsync(["reprocess", .. more]);
            Assert.Equal(then.Select(result => (string)result["id"]), now.Select(result => (string)result["id"]));
            Assert.Equal(
                then.Select(result => (string)result["calibration_hash"]),
                now.Select(result => (string)result["calibration_hash"])
            );
            Assert.All(now, result => Assert.Equal("unknown", (string)result["calibration_error"]));
            Assert.All(then.Zip(now), pair => AssertAgree((double)pair.First["sigma0_hh_db"], pair.Second));
            Assert.InRange(now.Count(result => result["snow_depth_m"] is not null), 2, 3);
        }
        Assert.NotNull(new CalibrationStore(_folder["node"], RealDisk.Instance).Newest("Ku").Time);
    }

    [Fact]
    public async Task The_archive_gains_the_phase_by_reprocess()
    {
        File.AppendAllText(_folder["node.toml"], "\nretrieval = { interferometry = true }\n");

        JsonObject[] whole = await Snowradar.RowsAsync("reprocess", "--config", _folder["node.toml"]);
        Run part = await Snowradar.RunAsync("reprocess", "--config", _folder["node.toml"], "--from", (string)whole[1]["time"]);

        // That version's bench drew new speckle for each scan, so its looks cannot be coherent.
        Assert.Equal((0, (string)whole[0]["time"]), ((double)whole[0]["swe_change_mm"], (string)whole[0]["swe_since"]));
        Assert.All(whole[1..], result => Assert.InRange((double)result["coherence"], 0, 1));
        Assert.Contains($"counted from {whole[1]["time"]}", part.Error);
    }

    /// <summary>Where the fit now doubts the depth that version 0.1.0 took, σ⁰ is referred to another.</summary>
    private static void AssertAgree(double thenDb, JsonObject now)
    {
        if (now["snow_depth_m"] is null)
            Assert.InRange(thenDb, (double)now["sigma0_hh_low_db"], (double)now["sigma0_hh_high_db"]);
        else
            Assert.Equal(thenDb, (double)now["sigma0_hh_db"], 0.15);
    }

    [Fact]
    public async Task The_store_is_read_and_backed_up_without_a_migration()
    {
        await Snowradar.SucceedAsync("backup", "--config", _folder["station.toml"], "--output", _folder["copy/station.db"]);

        var copy = StoredRecords.Open(_folder["copy"]);
        Assert.Equal(2, copy.Read<ResultRecord>().Count());
        Assert.Empty(copy.Read<ResultRecord>(new RecordFilter { IsReplaced = true }));
    }

    [Fact]
    public async Task The_station_opens_whole_and_takes_what_waited_in_the_outbox()
    {
        StationSettings settings = StationFile.Read(_folder["station.toml"], null);
        await using BaseStation station = await LoopbackStation.StartAsync(settings);
        Assert.Equal((2, 2), (station.Records.Read<ResultRecord>().Count(), station.Records.Read<ProfileRecord>().Count()));

        Run run = await Snowradar.RunAsync(
            "node",
            "--config",
            _folder["node.toml"],
            "--broker",
            $"{station.Broker}",
            "--scans",
            "1"
        );

        Assert.DoesNotContain("warning: ", run.Error.Replace("warning: few_looks", ""));
        Assert.Equal(4, station.Records.Count<ResultRecord>());
        Assert.DoesNotContain(station.Records.Read<EventRecord>(), news => news.Kind is "outbox_damaged" or "station_refilled");
        Assert.Subset(
            station.Records.Read<ResultRecord>(new RecordFilter { Node = "lasting" }).Select(result => result.Id).ToHashSet(),
            JsonNode
                .Parse(File.ReadAllText(_folder["results.json"]))["results"]
                .AsArray()
                .Select(result => (string)result["id"])
                .ToHashSet()
        );
    }
}
