using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Tests.Delivering;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Refilling;

/// <summary>A season in which everything goes wrong once, and nobody climbs the tower. SNOWRADAR_SEED chooses another.</summary>
public sealed class UnvisitedSeasonTests : IDisposable
{
    private const double TrueSphereM = 0.3,
        EnteredSphereM = 0.2;

    private readonly Outpost _post = new(
        seed: int.TryParse(Environment.GetEnvironmentVariable("SNOWRADAR_SEED"), out int seed) ? seed : 2026
    );
    private readonly HashSet<string> _damagedKinds = [];
    private string _trueCalibration;

    public void Dispose() => _post.Dispose();

    [Fact]
    public void The_station_ends_with_one_current_result_for_every_archived_look()
    {
        List<ResultRecord> beforeLastRestore = null;
        _post.Run(async () =>
        {
            EnterTheWrongSphere();
            await _post.BothAsync(ChangeSettingsAsync);
            string autumn = _post.Backup();
            await DamageEachFileAsync();
            await FillTheDiskAsync();
            await RestoreAsync(autumn);

            // The present settings also give results for the looks that the bad gate spoiled.
            string winter = _post.Backup();
            await _post.BothAsync(async () =>
            {
                Assert.True(
                    (
                        await _post.SendAsync(
                            CommandAction.Reprocess,
                            new() { TargetSizeM = TrueSphereM, SettingsInForce = true }
                        )
                    ).Ok
                );
                await _post.Wait(24);
            });
            _post.AssertOneResultForEachArchivedLook();
            AssertCorrected();
            await DamageEachFileAsync();
            beforeLastRestore = _post.Results;
            await RestoreAsync(winter);
        });

        _post.AssertOneResultForEachArchivedLook();
        AssertCorrected();
        Assert.InRange(_post.ArchivedLooks.Count, 150, int.MaxValue);
        Assert.Superset(
            new HashSet<string>
            {
                "state.json",
                "scans.log",
                "boots.log",
                "season-a.state",
                "season-b.state",
                "sent-settings.json",
                "inclinometer.json",
                ".scal",
                ".sraw",
                ".json",
                "outbox.db",
            },
            _damagedKinds
        );

        // What the restore lost for good, it lost with the sweeps, and the station was told.
        HashSet<string> held = [.. _post.Results.Select(result => result.Id)];
        Assert.All(
            beforeLastRestore.Where(result => !held.Contains(result.Id)),
            lost =>
                Assert.Contains(_post.Events("results_gap"), gap => lost.Time >= gap.From && lost.Time < gap.To.Value.AddHours(1))
        );
        Assert.DoesNotContain(_post.Told, news => news.Kind is "refill_failed" or "state_lost" or "inclinometer_unfitted");
    }

    private void EnterTheWrongSphere()
    {
        var store = new CalibrationStore(Outpost.Data, _post.Tower.Disk);
        DatedCalibration right = store.Newest("Ku");
        _trueCalibration = Fingerprint.Of(right.Calibration);
        store.Add(
            "Ku",
            right with
            {
                Calibration = right.Calibration with { Target = right.Calibration.Target with { SizeM = EnteredSphereM } },
            }
        );
    }

    private async Task ChangeSettingsAsync()
    {
        await _post.Wait(24);
        Assert.False((await _post.SendAsync(CommandAction.Settings, settings: "[mount.tilt]\nmin_deg = 0")).Ok);
        Assert.True((await _post.SendAsync(CommandAction.Settings, settings: "[scan]\nincidence_deg = [30, 45]")).Ok);
        await _post.Wait(24);

        // Only a scan shows that this gate gives nothing.
        Assert.True((await _post.SendAsync(CommandAction.Settings, settings: "[radar.gate]\nstart_m = 25\nstop_m = 26")).Ok);
        await _post.Wait(24);
        Assert.Single(_post.Events("settings_reverted"));
        Assert.Equal([30, 45], _post.Results.TakeLast(2).Select(result => result.IncidenceDeg));
    }

    /// <summary>After each flipped bit the node must start, and its next scan must reach the station.</summary>
    private async Task DamageEachFileAsync()
    {
        List<string> files = _post.NodeFiles();
        string segment = files.Last(file => file.EndsWith(".sraw", StringComparison.Ordinal));
        foreach (string file in files.Where(file => Path.GetExtension(file) != ".sraw").Append(segment).Append(_post.OutboxFile))
        {
            if (file == _post.OutboxFile)
            {
                _post.Broker.Link = LinkState.Cut;
                await _post.NodeAsync(() => _post.Wait(24));
                _post.FlipBit(file, after: "\"sigma0_vv_db\":-");
                _post.Broker.Link = LinkState.Working;
            }
            _post.FlipBit(file);
            _damagedKinds.UnionWith([Path.GetFileName(file), Path.GetExtension(file)]);
            DateTimeOffset began = _post.Tower.Time.GetUtcNow();
            await _post.BothAsync(() => _post.Wait(12));
            Assert.Equal(
                [30, 45, 30, 45],
                _post.Results.Where(result => result.Time > began).Select(result => result.IncidenceDeg)
            );
        }
        Assert.Subset(
            _post.Results.Select(result => result.Id).Concat(_post.Replaced.Select(result => result.Id)).ToHashSet(),
            NewestMeasured(12)
        );
    }

    private HashSet<string> NewestMeasured(int count) => [.. _post.Measured.Keys.TakeLast(count)];

    private async Task FillTheDiskAsync()
    {
        await _post.BothAsync(async () =>
        {
            _post.IsDiskFull = true;
            Assert.True((await _post.SendAsync(CommandAction.Park)).Ok);
            Assert.True((await _post.SendAsync(CommandAction.Resume)).Ok);
            await _post.Wait(12);
        });
        await _post.BothAsync(async () =>
        {
            await _post.Wait(12);
            Assert.Subset(_post.Results.Select(result => result.Id).ToHashSet(), NewestMeasured(8));
            Assert.Equal(2, _post.Events("outbox_failed").Count);
            _post.IsDiskFull = false;
            await _post.Wait(12);
        });
    }

    /// <summary>The node runs on meanwhile, and the link drops messages.</summary>
    private Task RestoreAsync(string backup) =>
        _post.NodeAsync(async () =>
        {
            await _post.StationAsync(() => _post.Wait(6));
            _post.Restore(backup);
            _post.Broker.DroppedShare = 0.2;
            await _post.StationAsync(async () =>
            {
                await _post.Wait(12);
                _post.Broker.DroppedShare = 0;
                await _post.Wait(12);
            });
        });

    /// <summary>A large sphere's echo goes with its area, so σ⁰ was too low by about that ratio.</summary>
    /// <remarks>
    /// The wrong radius also adds 5 cm to every range, and with cells of 0.5 m that can move the fitted surface by 0.2 m.
    /// Both make the shift smaller. The exact check is the calibration's hash.
    /// </remarks>
    private void AssertCorrected()
    {
        Dictionary<(string, double?), ResultRecord> current = _post.Results.ToDictionary(result => (result.Scan, result.UptimeS));
        ResultRecord[] archived =
        [
            .. _post.ArchivedLooks.Select(look => current.GetValueOrDefault((look.Scan, look.UptimeS))).OfType<ResultRecord>(),
        ];
        Assert.All(archived, result => Assert.Equal(_trueCalibration, result.CalibrationHash));
        Assert.InRange(_post.Replaced.Count, 50, int.MaxValue);
        Assert.All(
            _post.Replaced,
            old =>
                Assert.Equal(
                    20 * Math.Log10(TrueSphereM / EnteredSphereM),
                    current[(old.Scan, old.UptimeS)].Sigma0VvDb.Value - old.Sigma0VvDb.Value,
                    1.0
                )
        );
    }
}
