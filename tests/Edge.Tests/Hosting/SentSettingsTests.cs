using SnowRadar.Edge.Hosting;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Hosting;

public class SentSettingsTests
{
    private const string GateOffTheSnow = "[radar.gate]\nstart_m = 25\nstop_m = 26\n";

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private static readonly string Small = Tower
        .Template()
        .Replace("[20, 30, 40, 50]", "40")
        .Replace("points = 201", "points = 101")
        .Replace("spots = 8", "spots = 3")
        .Replace("min_deg = 0", "min_deg = 5");

    [Fact]
    public void Angles_spots_bands_and_schedule_change_and_outlast_a_restart()
    {
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            await AcceptAsync(tower, node, "[scan]\nincidence_deg = [25, 35]\nspots = 4\n[schedule]\ncron = '30 * * * *'");
            await AcceptAsync(tower, node, "[[radar.band]]\nname = 'low'\nstart_ghz = 13.2\nstop_ghz = 13.6");
            Assert.Equal("on_trial", Health(tower).SettingsSource);
            await tower.Wait(Hour);
        });
        tower.Records.Clear();
        tower.Live(_ => tower.Wait(Hour));

        Assert.Equal(
            [(25.0, "low", "20251101T013000Z"), (35.0, "low", "20251101T013000Z")],
            tower.Results.Select(result => (result.IncidenceDeg, result.Band, result.Scan[..16]))
        );
        Assert.All(tower.Results, result => Assert.Equal(4, result.Spots));
        Assert.Equal(("sent", "by cron \"30 * * * *\""), (Health(tower).SettingsSource, Health(tower).Schedule));
        Assert.Contains("incidence_deg = [25, 35]", SettingsTold(tower));
    }

    [Theory]
    [InlineData("[mount.tilt]\nmin_deg = 0", "line 2: 'mount.tilt.min_deg' cannot be changed from afar")]
    [InlineData("schedule.interval = []", "would have no schedule")]
    [InlineData("[scan]\nspots = 500\nspot_pause = '5 min'", "a scan would take 4")]
    [InlineData("[radar]\nstop_ghz = 9", "cannot be changed from afar")]
    [InlineData("[radar.switches]\nloop_pin = 4", "cannot be changed from afar")]
    [InlineData("[radar.antenna]\npattern_file = 'horn.csv'", "cannot be changed from afar")]
    [InlineData("[node]\ndata = 'elsewhere'", "cannot be changed from afar")]
    [InlineData("[mqtt]\nbroker = 'mqtt://127.0.0.1:1'", "cannot be changed from afar")]
    [InlineData("[limits]\nsupply_low_v = 1", "cannot be changed from afar")]
    [InlineData("[scan.reference]\nincidence_deg = 80", "cannot be changed from afar")]
    [InlineData("scan = 5", "cannot be changed from afar")]
    [InlineData("[scan]\nspots = 4\nincidence_deg = 2", "line 3: ")]
    [InlineData("[scan.sky]\nincidence_deg = 170", "outside the limits")]
    [InlineData("[scan]\nspotz = 4", "Did you mean 'spots'?")]
    [InlineData("[scan]\nspots.more = 4", "takes a value")]
    [InlineData("[scan]\nincidence_deg = []", "needs incidence_deg")]
    [InlineData("[radar.band]\nname = 'x'\nstart_ghz = 5\nstop_ghz = 6", "outside the sweep")]
    [InlineData("[[radar]]\nname = 'other'\ngate.depth_m = 1", "one of this node's radars")]
    [InlineData("[schedule]\ninterval = '2 h'\ncron = '0 * * * *'", "not both")]
    [InlineData("[scan\nspots = 4", "not valid TOML")]
    public void A_refusal_names_its_cause_and_changes_nothing(string toml, string cause)
    {
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            CommandOutcome outcome = await SendAsync(tower, node, toml);
            Assert.False(outcome.Ok);
            Assert.Contains(cause, outcome.Message);
        });

        Assert.Equal("file", Health(tower).SettingsSource);
        Assert.DoesNotContain(tower.Disk.List("/tower/data"), file => file.Path.Contains("sent-settings"));
    }

    [Fact]
    public void An_edited_copy_of_the_whole_file_is_taken_and_the_original_undoes_it()
    {
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            Assert.Contains("Changed scan.spots.", await AcceptAsync(tower, node, Small.Replace("spots = 3", "spots = 5")));
            Assert.Contains("already in force", await AcceptAsync(tower, node, SettingsTold(tower)));
            await AcceptAsync(tower, node, "[radar.gate]\ndepth_m = 2");
            await AcceptAsync(tower, node, Small);
        });

        Assert.Equal("file", Health(tower).SettingsSource);
    }

    [Fact]
    public void Settings_that_cannot_scan_give_way_to_the_last_good_ones()
    {
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            await AcceptAsync(tower, node, "scan.incidence_deg = 30");
            await tower.Wait(1.5 * Hour);
            await AcceptAsync(tower, node, "scan.incidence_deg = 35\n" + GateOffTheSnow);
            await tower.Wait(2 * Hour);
        });
        tower.Live(_ => tower.Wait(Hour));

        Assert.Equal(
            [(1, 30.0), (3, 30), (4, 30)],
            tower.Results.Select(result => (result.Time.Value.Hour, result.IncidenceDeg))
        );
        Assert.Contains("0 of 1 looks", Assert.Single(tower.Events("settings_reverted")).Message);
    }

    [Fact]
    public void Settings_that_crash_the_node_twice_are_given_up_and_a_pause_is_no_trial()
    {
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            await ((ICommandHandler)node).RunAsync(Command.Create(CommandAction.Pause, tower.Time.GetUtcNow(), Hour), default);
            await AcceptAsync(tower, node, "scan.incidence_deg = 30");
            await tower.Wait(4.5 * Hour);
            await ((ICommandHandler)node).RunAsync(Command.Create(CommandAction.Resume, tower.Time.GetUtcNow(), Hour), default);
        });
        Assert.Empty(tower.Events("settings_reverted"));

        tower.OnCommit = records =>
            tower.Records.AddRange(records.Any(each => each is ResultRecord) ? throw new InsufficientMemoryException() : records);
        Assert.Throws<InsufficientMemoryException>(() => tower.Scan(1));
        for (int start = 0; start < 4 && tower.Events("settings_reverted") is []; start++)
            Assert.Throws<InsufficientMemoryException>(() => tower.Scan(1));
        tower.OnCommit = tower.Records.AddRange;
        tower.Scan(1);

        Assert.Single(tower.Events("settings_reverted"));
        Assert.Equal(40, tower.Results[^1].IncidenceDeg);
    }

    [Fact]
    public void A_later_edit_of_the_nodes_file_wins_for_that_key_alone_and_tighter_limits_win_over_all()
    {
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            await AcceptAsync(tower, node, "[scan]\nincidence_deg = 10\nspots = 4");
            await tower.Wait(1.5 * Hour);
        });

        Assert.Equal((10, 6), ScanWith(Small.Replace("spots = 3", "spots = 6")));
        Assert.Equal((40, 3), ScanWith(Small.Replace("min_deg = 5", "min_deg = 15")));
        Assert.Contains("outside the limits", Assert.Single(tower.Events("settings_reverted")).Message);

        (double, int?) ScanWith(string toml)
        {
            NodeSettings edited = NodeSettings.Read(SettingsFile.Parse(toml, "/tower/node.toml")) with
            {
                DataFolder = "/tower/data",
            };
            tower.Time.Run(() => new Node(edited, tower.Host, tower.Devices, tower).RunScansAsync(1, default));
            return (tower.Results[^1].IncidenceDeg, tower.Results[^1].Spots);
        }
    }

    [Fact]
    public void No_flipped_bit_changes_what_was_sent()
    {
        var tower = new Tower(Small);
        tower.Live(node => AcceptAsync(tower, node, "scan.incidence_deg = 30"));
        var file = new SentSettingsFile("/tower/data", tower.Disk);
        KeptSettings whole = file.Read(out _);
        using var bytes = new MemoryStream();
        tower.Disk.OpenRead("/tower/data/sent-settings.json").CopyTo(bytes);

        for (int at = 0; at < bytes.Length; at++)
        {
            byte[] damaged = bytes.ToArray();
            damaged[at] ^= (byte)(1 << (at % 8));
            tower.Disk.Replace("/tower/data/sent-settings.json", damaged);
            Assert.Equal(whole, file.Read(out _));
        }
        tower.Disk.Replace("/tower/data/sent-settings.json", []);
        tower.Disk.Replace("/tower/data/sent-settings.copy.json", []);
        tower.Scan(1);

        Assert.Equal(Severity.Error, Assert.Single(tower.Events("settings_damaged")).Severity);
        Assert.Equal(40, tower.Results[^1].IncidenceDeg);
    }

    [Fact]
    public void Health_tells_the_slot_that_a_paused_node_owes_and_a_new_schedule_owes_none()
    {
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            await tower.Wait(1.5 * Hour);
            await ((ICommandHandler)node).RunAsync(Command.Create(CommandAction.Pause, tower.Time.GetUtcNow(), Hour), default);
            await tower.Wait(5 * Hour);
            Assert.Equal((2, 7), (Health(tower).ScanDueTime.Value.Hour, Health(tower).NextScanTime.Value.Hour));
            await AcceptAsync(tower, node, "schedule.interval = '3 h'");
        });

        Assert.Equal(9, Health(tower).ScanDueTime.Value.Hour);
    }

    [Fact]
    public void Pits_add_up_are_corrected_by_their_time_and_anchor_the_water_equivalent()
    {
        static string Pit(string time, int sweMm) => $"[[radar.retrieval.pit]]\ntime = {time}\nswe_mm = {sweMm}\nerror_mm = 5\n";
        var tower = new Tower(Small);
        tower.Live(async node =>
        {
            await AcceptAsync(tower, node, "radar.retrieval.interferometry = false");
            Assert.Contains("needs interferometry", (await SendAsync(tower, node, Pit("2025-11-01T02:00:00Z", 100))).Message);
            await AcceptAsync(tower, node, "radar.retrieval.interferometry = true");
            await tower.Wait(3.5 * Hour);
            await AcceptAsync(tower, node, Pit("2025-11-01T02:00:00Z", 100));
            await AcceptAsync(tower, node, Pit("2025-11-01T03:00:00Z", 180));
            await AcceptAsync(tower, node, Pit("2025-11-01T03:00:00+01:00", 180));
        });
        tower.Live(_ => tower.Wait(Hour));

        Assert.Equal(2, SettingsTold(tower).Split("swe_mm = 180").Length - 1);
        Assert.DoesNotContain("swe_mm = 100", SettingsTold(tower));
        Assert.InRange(tower.Results[^1].SnowWaterEquivalentMm.Value, 170, 190);
    }

    private static HealthRecord Health(Tower tower) => tower.Records.OfType<HealthRecord>().Last();

    private static string SettingsTold(Tower tower) =>
        tower.Records.OfType<HealthRecord>().Last(health => health.Settings is not null).Settings;

    private static Task<CommandOutcome> SendAsync(Tower tower, ICommandHandler node, string toml) =>
        node.RunAsync(Command.Create(CommandAction.Settings, tower.Time.GetUtcNow(), Hour) with { Settings = toml }, default);

    private static async Task<string> AcceptAsync(Tower tower, Node node, string toml)
    {
        CommandOutcome outcome = await SendAsync(tower, node, toml);
        Assert.True(outcome.Ok, outcome.Message);
        return outcome.Message;
    }
}
