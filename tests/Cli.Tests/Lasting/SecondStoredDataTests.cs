using System.IO.Compression;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests.Lasting;

/// <summary>
/// The same season as version 0.2.0 left it: corrected for a larger sphere, with a band sent from afar, and with a fourth scan
/// in the outbox. The folder holds only the files that differ from version 1's. Never rewrite it.
/// </summary>
public sealed class SecondStoredDataTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SecondStoredDataTests()
    {
        _folder.Copy(Repository.PathOf("tests/Cli.Tests/Samples/version-1"));
        string samples = Repository.PathOf("tests/Cli.Tests/Samples/version-2");
        foreach (string file in Directory.GetFiles(samples, "*.gz", SearchOption.AllDirectories))
        {
            string path = _folder[Path.GetRelativePath(samples, file)[..^3]];
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            using var packed = new GZipStream(File.OpenRead(file), CompressionMode.Decompress);
            using FileStream unpacked = File.Create(path);
            packed.CopyTo(unpacked);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("station", 3)]
    [InlineData("an empty one", 0)]
    public async Task The_node_goes_on_where_it_was_and_a_station_ends_with_the_corrected_season(string folder, int replaced)
    {
        var settings = new StationSettings(_folder[folder]);
        await using BaseStation station = await LoopbackStation.StartAsync(settings);

        await Snowradar.SucceedAsync("node", "--config", _folder["node.toml"], "--broker", $"{station.Broker}", "--scans", "1");

        ResultRecord[] results = [.. station.Records.Read<ResultRecord>()];
        Assert.Equal(
            (5, 3, 2),
            (results.Length, results.Count(result => result.Revised is not null), results.Count(result => result.Band == "sent"))
        );
        Assert.Single(results.Select(result => result.CalibrationHash).Distinct());
        Assert.Equal(replaced, station.Records.Read<ResultRecord>(new RecordFilter { IsReplaced = true }).Count());
        string[] kinds = [.. station.Records.Read<EventRecord>().Select(news => news.Kind)];
        Assert.Equal(replaced == 0, kinds.Contains("station_refilled"));
        Assert.Empty(
            kinds.Intersect(["outbox_damaged", "file_mended", "state_lost", "season_lost", "settings_damaged", "refill_failed"])
        );
    }
}
