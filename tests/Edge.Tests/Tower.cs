using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Formats.Settings;
using SnowRadar.Simulation.Disks;
using SnowRadar.Simulation.Wires;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Tests;

/// <summary>A node on a bench, on a virtual clock, with its disk and its outbox in memory.</summary>
internal sealed class Tower : IOutbox
{
    /// <param name="truth">The build and the site as they really are, where the settings are wrong.</param>
    public Tower(string toml, int seed = 1, string truth = null)
    {
        SettingsTable root = SettingsFile.Parse(toml, "/tower/node.toml");
        Settings = NodeSettings.Read(root) with { DataFolder = "/tower/data" };
        Bench = new Bench(
            truth is null ? Settings : NodeSettings.Read(SettingsFile.Parse(truth, "/tower/truth.toml")),
            Time,
            seed
        );
        Host = new NodeHost(Bench.Hardware, Time, Disk, new Random(seed), "first-boot", 0);
        Devices = new NodeDevices(Settings, Bench.Hardware, Time);
        OnCommit = Records.AddRange;
    }

    public VirtualTime Time { get; } = new() { Limit = TimeSpan.FromDays(200) };
    public MemoryDisk Disk { get; } = new();
    public NodeSettings Settings { get; }
    public Bench Bench { get; }
    public NodeHost Host { get; set; }
    public NodeDevices Devices { get; set; }
    public List<NodeRecord> Records { get; } = [];
    public Action<IReadOnlyList<NodeRecord>> OnCommit { get; set; }
    public long Backlog => 0;

    public List<ResultRecord> Results => [.. Records.OfType<ResultRecord>()];

    public WireEmulator Analyser => Bench.Hardware.Wired[Settings.Radars[0].Analyser.Link];

    public InclinometerCalibration Inclinometer => new(Devices.Mount, new CalibrationStore(Settings.DataFolder, Disk));

    /// <summary>The devices that <c>snowradar init</c> writes, with coarser steps and the scan that the tests reckon with.</summary>
    public static string Template(AnalyserDriver analyser = AnalyserDriver.Pna, MountDriver mount = MountDriver.Rotctld) =>
        SettingsTemplate
            .For("tower", analyser, mount, isBench: false)
            .Replace("steps_per_deg = 40", "steps_per_deg = 10")
            .Replace("interferometry = false", "interferometry = true")
            .Replace("[30, 40, 50]", "[20, 30, 40, 50]")
            .Replace("spots = 12", "spots = 8")
            .Replace("[-80, 80]", "[-35, 35]")
            .Replace("_deg = -85", "_deg = -45")
            .Replace("max_deg = 85", "max_deg = 45")
            .Replace("beamwidth_deg = 12", "beamwidth_deg = 10");

    public static string Profile(string name) => File.ReadAllText(Repository.PathOf($"hardware/profiles/{name}.toml"));

    public List<EventRecord> Events(string kind) => [.. Records.OfType<EventRecord>().Where(record => record.Kind == kind)];

    public void Commit(params IReadOnlyList<NodeRecord> records) => OnCommit(records);

    public Task Wait(TimeSpan duration) => Task.Delay(duration, Time);

    public Task CalibrateAsync() => Bench.CalibrateAsync(Devices, new CalibrationStore(Settings.DataFolder, Disk), default);

    public Task FitInclinometerAsync() => Inclinometer.Applies ? Inclinometer.RunAsync(null, default) : Task.CompletedTask;

    /// <summary>Calibrates one radar with its checks, and stores the outcome whatever it is. A survey finds no snow.</summary>
    public CalibrationOutcome Calibrate(int radar = 0, bool surveys = false, ICalibrationCrew crew = null) =>
        Time.Run(async () =>
        {
            var store = new CalibrationStore(Settings.DataFolder, Disk);
            var inclinometer = new InclinometerCalibration(Devices.Mount, store);
            if (inclinometer.Load() is not null)
                await inclinometer.RunAsync(null, default);
            var weather = Bench.Site.Weather;
            Bench.Site.Weather = surveys ? time => weather(time) with { DepthM = 0 } : weather;
            CalibrationOutcome outcome = await CalibrationProcedure.RunCheckedAsync(
                Settings,
                Devices,
                radar,
                crew ?? Bench.Crew,
                surveys,
                default
            );
            Bench.Site.Weather = weather;
            store.Add(Settings.Radars[radar].Name, new DatedCalibration(outcome.Processor.Calibration, null));
            return outcome;
        });

    public Node NewNode() => new(Settings, Host, Devices, this);

    public void Scan(int scans) =>
        Time.Run(async () =>
        {
            await CalibrateAsync();
            await NewNode().RunScansAsync(scans, default);
        });

    /// <summary>A tower's speckle does not average out over scans, so a test of a mean needs other ground for each.</summary>
    public void ScanOtherFields(int scans) =>
        Time.Run(async () =>
        {
            await CalibrateAsync();
            Node node = NewNode();
            for (int scan = 0; scan < scans; scan++, Bench.Site.Field++)
                await node.RunScansAsync(1, default);
        });

    /// <summary>Runs the node on its schedule for as long as the story lasts.</summary>
    public void Live(Func<Node, Task> story) =>
        Time.Run(async () =>
        {
            await CalibrateAsync();
            await RunAsync(story);
        });

    public async Task RunAsync(Func<Node, Task> story)
    {
        using var stop = new CancellationTokenSource();
        Node node = NewNode();
        Task running = node.RunAsync(stop.Token),
            told = story(node);
        await await Task.WhenAny(running, told);
        stop.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
    }
}
