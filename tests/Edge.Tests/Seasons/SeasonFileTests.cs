using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Edge.Tests.Scanning;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Seasons;

/// <summary>Each scan here is taken by a node that has just started.</summary>
public class SeasonFileTests
{
    private const string First = "/tower/data/season-b.state",
        Second = "/tower/data/season-a.state";

    private readonly Tower _tower = new(
        Tower.Template(AnalyserDriver.Litevna).Replace("points = 201", "points = 101").Replace("[20, 30, 40, 50]", "[30, 45]")
    );

    public SeasonFileTests()
    {
        // A storm from the 36th hour to the 45th.
        _tower.Bench.Site.Weather = new Season(_tower.Time.GetUtcNow() - TimeSpan.FromHours(35), TimeSpan.FromDays(25)).At;
        _tower.Scan(1);
        ScanAnHourLater();
    }

    [Fact]
    public void A_power_cut_at_any_point_of_a_scan_leaves_the_node_and_reprocess_with_the_same_chain()
    {
        long before = _tower.Disk.BytesWritten;
        ScanAnHourLater();
        long scanBytes = _tower.Disk.BytesWritten - before;
        Action<IReadOnlyList<NodeRecord>> commit = _tower.OnCommit;
        _tower.OnCommit = records => commit(_tower.Disk.BytesUntilPowerCut <= 0 ? [] : records);

        for (int eighth = 0; eighth <= 8; eighth++)
        {
            _tower.Disk.BytesUntilPowerCut = scanBytes * eighth / 8 - (eighth == 8 ? 10 : 0);
            ScanAnHourLater();
            _tower.Disk.BytesUntilPowerCut = null;
            ScanAnHourLater();
        }

        Assert.InRange(_tower.Results[^1].SweChangeMm.Value, 40, 55);
        Assert.Equal(
            ScanResultsTests.Reprocessed(_tower).Select(ScanResultsTests.Json),
            _tower.Results.Select(ScanResultsTests.Json).Distinct()
        );
    }

    [Theory, InlineData(First), InlineData(Second)]
    public void Damage_to_either_file_is_bridged(string path)
    {
        Damage(path);

        ScanAnHourLater();

        Assert.Equal(_tower.Results[0].Time, _tower.Results[^2].SweSince);
        Assert.Empty(_tower.Events("season_lost"));
    }

    [Fact]
    public void One_file_mangled_before_every_scan_never_breaks_the_chain()
    {
        var random = new Random(1);
        for (int round = 0; round < Mutation.Rounds(12); round++)
        {
            string path = random.Next(2) == 0 ? First : Second;
            _tower.Disk.Replace(path, random.Mutate(Read(path)));
            ScanAnHourLater();
        }

        Assert.Equal(_tower.Results[0].Time, _tower.Results[^2].SweSince);
        Assert.Empty(_tower.Events("season_lost"));
    }

    [Fact]
    public void Damage_to_both_begins_a_new_chain_and_says_so()
    {
        Damage(First);
        Damage(Second);

        ScanAnHourLater();

        Assert.Equal((0, _tower.Results[^1].Time), (_tower.Results[^1].SweChangeMm, _tower.Results[^1].SweSince));
        Assert.Contains("checksum", Assert.Single(_tower.Events("season_lost")).Message);
    }

    private void Damage(string path)
    {
        byte[] bytes = Read(path);
        bytes[bytes.Length / 2] ^= 1;
        _tower.Disk.Replace(path, bytes);
    }

    private byte[] Read(string path)
    {
        using var bytes = new MemoryStream();
        using (Stream file = _tower.Disk.OpenRead(path))
            file.CopyTo(bytes);
        return bytes.ToArray();
    }

    private void ScanAnHourLater() =>
        _tower.Time.Run(async () =>
        {
            await _tower.Wait(TimeSpan.FromHours(1));
            await _tower.NewNode().RunScansAsync(1, default);
        });
}
