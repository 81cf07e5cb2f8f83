using System.Text;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Planning;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Refilling;
using SnowRadar.Formats;
using SnowRadar.Formats.Settings;
using SnowRadar.Simulation.Disks;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Edge.Tests.Hosting;

/// <summary>Whatever a node is sent, or finds on its disk, it takes or refuses. Nothing else is thrown.</summary>
public class MangledInputTests
{
    private const string Change = """
        schedule.cron = '30 * * * *'
        [scan]
        incidence_deg = [25, 35]
        spots = 4
        [[scan.look]]
        incidence_deg = 10
        azimuth_deg = [-10, 10]
        [[radar]]
        gate = { depth_m = 3 }
        retrieval.interferometry = true
        [[radar.band]]
        name = 'low'
        start_ghz = 13.2
        stop_ghz = 13.6
        [[radar.retrieval.pit]]
        time = 2025-11-01T02:00:00Z
        swe_mm = 180
        """;

    private static readonly string Small = Tower.Template().Replace("points = 201", "points = 101");

    private readonly Random _random = new(1);

    [Fact]
    public void Settings_that_are_sent_are_refused_or_outlast_a_restart()
    {
        var tower = new Tower(Small);
        HashSet<bool> outcomes = [];
        tower.Live(async node =>
        {
            for (int round = 0; round < Mutation.Rounds(600); round++)
            {
                var command = Command.Create(CommandAction.Settings, tower.Time.GetUtcNow(), TimeSpan.FromHours(1));
                string toml = Mangled(Change);
                CommandOutcome outcome = await ((ICommandHandler)node).RunAsync(command with { Settings = toml }, default);
                outcomes.Add(outcome.Ok);
                Assert.True(
                    outcome.Ok || outcome.Message.StartsWith("The settings are unchanged", StringComparison.Ordinal),
                    toml
                );
                if (outcome.Ok)
                    tower.NewNode();
            }
        });

        Assert.Equal(2, outcomes.Count);
        Assert.Empty(tower.Events("settings_reverted").Concat(tower.Events("settings_damaged")));
    }

    [Fact]
    public void Its_own_settings_give_a_plan_or_a_mistake_to_report()
    {
        using var folder = new TempFolder();
        string whole = string.Join(
            '\n',
            Tower.Profile("litevna-tower").Split('\n').Select(line => line.Split('#')[0]).Where(line => line.Trim() != "")
        );
        (int planned, int reportable) = (0, 0);
        for (int round = 0; round < Mutation.Rounds(200); round++)
        {
            string toml = Mangled(whole),
                path = folder.Write("node.toml", toml);
            Exception failure = Record.Exception(() =>
                NodePlan.For(NodeSettings.Read(SettingsFile.Parse(toml, path)), new PlanGoal())
            );
            Assert.True(failure is null or InputException, $"{failure}\n{toml}");

            // Salvaging only reads, so nothing goes to this broker.
            if (failure is null)
                planned++;
            else if (SettingsMistake.Salvage(path, folder.Path, new BrokerAddress("127.0.0.1", 1)) is not null)
                reportable++;
        }

        Assert.True(planned > 0 && reportable > 0);
    }

    [Fact]
    public void An_inclinometers_fit_is_plausible_or_unused()
    {
        const string Fit = """{"version":1,"errors":{"offset_x_g":0.04,"offset_z_g":-0.03,"gain_x":1.02,"gain_z":0.985}}""";
        var tower = new Tower(Tower.Template(mount: MountDriver.Stepper));
        var mount = (Mount)tower.Devices.Mount;
        for (int round = 0; round < Mutation.Rounds(500); round++)
        {
            mount.InclinometerErrors = null;
            Mangle(tower.Disk, "/tower/data/calibrations/inclinometer.json", Encoding.UTF8.GetBytes(Fit));

            Assert.Equal(tower.Inclinometer.Load() is null, mount.InclinometerErrors is { IsPlausible: true });
        }
    }

    [Fact]
    public void A_calibration_keeps_what_its_checks_found_or_is_refused()
    {
        var tower = new Tower(Small);
        tower.Time.Run(tower.CalibrateAsync);
        var store = new CalibrationStore(tower.Settings.DataFolder, tower.Disk);
        string radar = tower.Settings.Radars[0].Name;
        var findings = new CalibrationFindings { AimLossDb = 0.05, RepeatDb = 0.25 };
        string path = store.Add(radar, new(store.Newest(radar).Calibration with { Findings = findings }, null));
        byte[] whole = Read(tower.Disk, path);

        for (int round = 0; round < Mutation.Rounds(300); round++)
        {
            Mangle(tower.Disk, path, whole);
            Exception failure = Record.Exception(() => Assert.Equal(findings, store.Newest(radar).Calibration.Findings));
            Assert.True(failure is null or InputException { File: not null }, $"{failure}");
        }
    }

    [Fact]
    public void The_log_of_scans_may_lose_lines_but_never_changes_one()
    {
        var disk = new MemoryDisk();
        LedgerEntry[] noted = [new("scan-1", 4), new("scan-2", 4, 90, 30), new("scan-3", 8, Rebuildable: 2)];
        Array.ForEach(noted, new ScanLedger("/data", disk).Note);
        byte[] whole = Read(disk, "/data/scans.log");
        for (int round = 0; round < Mutation.Rounds(500); round++)
        {
            disk.Replace("/data/scans.log", _random.Mutate(whole));

            Assert.Empty(new ScanLedger("/data", disk).Read().Values.Except(noted));
        }
    }

    [Fact]
    public void A_correction_is_read_as_it_was_or_reported_lost()
    {
        var tower = new Tower(Small.Replace("[20, 30, 40, 50]", "40"));
        tower.Scan(1);
        var store = new CorrectionStore(tower.Settings.DataFolder, tower.Disk);
        Correction added = store.Add(new CorrectionPlan(), tower.Time.GetUtcNow()).Correction;
        string path = $"/tower/data/corrections/{added.Revision}.json";
        byte[] whole = Read(tower.Disk, path);
        for (int round = 0; round < Mutation.Rounds(300); round++)
        {
            Mangle(tower.Disk, path, whole);
            List<string> lost = [];

            List<Correction> read = store.Read(lost.Add);

            Assert.Equal(1, read.Count + lost.Count);
            Assert.All(read, each => Assert.Equivalent(added, each));
        }
    }

    private static byte[] Read(MemoryDisk disk, string path)
    {
        using var bytes = new MemoryStream();
        using (Stream file = disk.OpenRead(path))
            file.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>The spare too, since a whole one would hide the damage from the reader.</summary>
    private void Mangle(MemoryDisk disk, string path, byte[] whole)
    {
        disk.Replace(path, _random.Mutate(whole));
        disk.Replace($"{path}.spare", _random.Mutate(whole));
    }

    private string Mangled(string text) => Encoding.UTF8.GetString(_random.Mutate(Encoding.UTF8.GetBytes(text)));
}
