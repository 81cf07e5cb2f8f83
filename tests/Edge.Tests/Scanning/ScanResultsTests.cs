using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Scanning;

/// <summary>A scan's results wait for its last look. Nothing may be lost or changed by that.</summary>
public class ScanResultsTests
{
    private static readonly string Small = Tower.Template().Replace("points = 201", "points = 101");

    [Fact]
    public void The_looks_of_a_scan_narrow_each_other_s_depths_and_reprocess_agrees()
    {
        var tower = new Tower(Small);
        tower.Scan(2);
        ArchivedLook steepest = Archived(tower).Last();

        ResultRecord alone = new RadarProcessor(tower.Settings.Radars[0].Processing, steepest.Calibration)
            .Process(steepest.Look)
            .Results[0];

        Assert.Equal(tower.Results.Select(Json), Reprocessed(tower).Select(Json));
        Assert.InRange(WidthM(tower.Results[^1]), 0, 0.9 * WidthM(alone));
        Assert.Matches(@"^\d+\.\d+\.\d+$", alone.Software);
    }

    [Fact]
    public void Looks_that_a_power_cut_left_in_the_archive_give_their_results_at_the_next_start()
    {
        var tower = new Tower(Small);
        tower.Scan(1);
        long scanBytes = tower.Disk.List("/tower/data/archive").Sum(file => file.Bytes);
        tower.Records.Clear();

        // Nothing that the node does once the power has gone reaches the outbox.
        tower.Disk.BytesUntilPowerCut = scanBytes * 2 / 3;
        tower.OnCommit = _ => { };
        tower.Time.Run(() => tower.NewNode().RunScansAsync(1, default));
        (tower.Disk.BytesUntilPowerCut, tower.OnCommit) = (null, tower.Records.AddRange);
        tower.Time.Run(() => tower.NewNode().RunScansAsync(0, default));

        Assert.Equal([20, 30], tower.Results.Select(result => result.IncidenceDeg));
        Assert.Equal(Reprocessed(tower).Skip(4).Select(Json), tower.Results.Select(Json));
    }

    [Theory]
    [InlineData("separate = true", 1)]
    [InlineData("separate = true\nbaseline_m = 0", 0)]
    [InlineData("separate = true\nbaseline_m = 0.3", 0)]
    public void Separate_horns_with_no_baseline_are_warned_of(string antenna, int warnings)
    {
        var tower = new Tower(Small.Replace("[radar.antenna]", $"[radar.antenna]\n{antenna}"));

        tower.NewNode();

        Assert.Equal(warnings, tower.Events("baseline_unknown").Count(news => news.Message.Contains(" dB")));
    }

    [Fact]
    public void A_look_s_id_changes_with_its_angle_and_its_gate()
    {
        var tower = new Tower(Small);
        tower.Scan(1);
        (Look look, Calibration calibration, _) = Archived(tower).Last();
        var radar = new RadarProcessor(tower.Settings.Radars[0].Processing, calibration);

        Look[] views = [look, look with { IncidenceDeg = 45 }, look with { GateStopM = 12 }];

        Assert.Distinct(views.Select(view => radar.Process(view).Results[0].Id));
        Assert.Equal(tower.Results[^1].Id, radar.Process(look).Results[0].Id);
    }

    internal static IEnumerable<ResultRecord> Reprocessed(Tower tower) =>
        new Reprocessor(new CalibrationStore("/tower/data", tower.Disk), Assert.Fail)
            .Process(Archived(tower), (output, _) => output.Results, default)
            .SelectMany(results => results);

    internal static string Json(ResultRecord result) => System.Text.Json.JsonSerializer.Serialize(result);

    private static IEnumerable<ArchivedLook> Archived(Tower tower) =>
        new ArchiveReader("/tower/data/archive", tower.Disk, _ => { }).Read();

    private static double WidthM(ResultRecord result) => result.SnowDepthHighM.Value - result.SnowDepthLowM.Value;
}
