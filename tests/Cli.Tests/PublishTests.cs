using System.Text.Json.Nodes;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

/// <summary>The three scans that version 0.1.0 left, corrected from the command line.</summary>
public sealed class PublishTests : IAsyncLifetime
{
    private readonly TempFolder _folder = new();
    private BaseStation _station;

    private string[] ToStation => ["--broker", $"{_station.Broker}"];

    private ResultRecord[] Current => [.. _station.Records.Read<ResultRecord>()];

    private ResultRecord[] Replaced => [.. _station.Records.Read<ResultRecord>(new RecordFilter { IsReplaced = true })];

    public async ValueTask InitializeAsync()
    {
        _folder.Copy(Repository.PathOf("tests/Cli.Tests/Samples/version-1"));
        _folder.Write("node.toml", File.ReadAllText(_folder["node.toml"]).Replace("schedule = { interval = \"1 h\" }", ""));
        _folder.Write("right.toml", File.ReadAllText(_folder["node.toml"]).Replace("diameter_m = 0.3", "diameter_m = 0.33"));
        var settings = new StationSettings(_folder["station"]);
        _station = await LoopbackStation.StartAsync(settings);
    }

    public async ValueTask DisposeAsync()
    {
        await _station.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task With_the_node_stopped_what_is_printed_replaces_the_old_and_a_late_old_result_does_not_come_back()
    {
        ResultRecord[] before = Current;

        JsonObject[] printed = await Snowradar.RowsAsync([
            "reprocess",
            "--publish",
            "--config",
            _folder["right.toml"],
            "--correct-target",
            .. ToStation,
        ]);

        Assert.Equal(
            printed.Select(result => result.ToJsonString()),
            Current.Select(result => MessageJson.ToRow(result).ToJsonString())
        );
        Assert.Equal(before.Select(result => result.Id), Replaced.Select(result => result.Id));

        // Its outbox still holds the third scan as it was first computed.
        await Snowradar.SucceedAsync(["node", "--config", _folder["right.toml"], "--scans", "1", .. ToStation]);
        Assert.Equal((4, 3), (Current.Length, Replaced.Length));
        Assert.NotEqual(before[0].CalibrationHash, Assert.Single(Current.Select(result => result.CalibrationHash).Distinct()));
    }

    [Fact]
    public async Task With_the_node_running_a_season_is_published_beside_it_or_by_a_command_to_it()
    {
        using var node = new Child(Snowradar.Executable, ["node", "--config", _folder["node.toml"], .. ToStation]);
        await Eventually.TrueAsync(() => Current.Length == 3);

        await Snowradar.SucceedAsync(["reprocess", "--publish", "--data", _folder["node"], .. ToStation]);
        Assert.Equal(Current.Select(result => result.Id), Replaced.Select(result => result.Id));

        await Snowradar.SucceedAsync(["send", "lasting", "reprocess", "--publish", "--target-size-m", "0.33", .. ToStation]);
        await Eventually.TrueAsync(() => Replaced.Length == 6);
        Assert.Equal(3, Current.Length);
        Assert.DoesNotContain(Current[0].CalibrationHash, Replaced.Select(result => result.CalibrationHash));
    }

    [Fact]
    public async Task What_no_station_took_is_delivered_by_the_node()
    {
        _folder.Write("hasty.toml", "mqtt = { timeout = \"1 s\" }\n" + File.ReadAllText(_folder["node.toml"]));

        Run run = await Snowradar.RunAsync(
            "reprocess",
            "--publish",
            "--config",
            _folder["hasty.toml"],
            "--broker",
            $"mqtt://127.0.0.1:{Child.FreePort()}"
        );
        await Snowradar.SucceedAsync(["node", "--config", _folder["node.toml"], "--scans", "1", .. ToStation]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("the node delivers it", run.Error);
        Assert.Equal([true, true, true, false], Current.Select(result => result.Revised is not null));
    }

    [Fact]
    public async Task An_export_from_the_archive_dates_looks_from_before_the_clock_was_set()
    {
        var disk = Edge.Archive.RealDisk.Instance;
        Edge.Archive.ArchivedLook[] looks =
        [
            .. new Edge.Archive.ArchiveReader(_folder["node/archive"], disk, Assert.Fail).Read(),
        ];
        var writer = new Edge.Archive.ArchiveWriter(_folder["unset/archive"], new(KeepFreeBytes: 0), disk, Assert.Fail);
        foreach ((int hour, Edge.Archive.ArchivedLook archived) in looks.Index())
        {
            Edge.Processing.LookStamp stamp = archived.Look.Stamp with
            {
                BootId = "boot",
                UptimeS = 3600 * hour,
                Time = (hour < 2 ? DateTimeOffset.UnixEpoch : new DateTimeOffset(2026, 2, 1, 0, 0, 0, default)).AddHours(hour),
                Flags = hour < 2 ? [Flag.ClockUnset] : [],
            };
            writer.Append(archived with { Look = archived.Look with { Stamp = stamp } });
        }

        await Snowradar.SucceedAsync(
            "export",
            _folder["unset"],
            "--from",
            "2026-02-01T00:30:00Z",
            "--output",
            _folder["out.csv"]
        );

        string[] rows = File.ReadAllLines(_folder["out.csv"])[1..];
        Assert.Equal(
            [(true, true), (false, false)],
            rows.Select(row => (row.Contains("2026-02-01T01:00:00"), row.Contains(Flag.Redated)))
        );
    }
}
