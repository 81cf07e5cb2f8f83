using System.Globalization;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Tests.Delivering;
using SnowRadar.Simulation.Wires;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Hosting;

/// <summary>
/// 180 days of hourly scans, from the real drivers to the station's store, with one fault after another at the tower and on
/// the link. SNOWRADAR_SEED chooses another winter.
/// </summary>
[CollectionDefinition(DisableParallelization = true), Collection(typeof(WinterTests))]
public class WinterTests(ITestOutputHelper output)
{
    private const int Days = 180,
        ResultsInScan = 4;

    private const string Settings = """
        node = { name = "winter", health_interval = "1 h" }
        site = { height_m = 5 }
        schedule = { interval = "1 h" }
        archive = { quota_mb = 1 }
        scan = { incidence_deg = [30, 50], spots = 3, azimuth_deg = [-20, 20], switch_off = true, sky = { incidence_deg = 100, every = "6 h" } }
        [mount]
        driver = "stepper"
        inclinometer = {}
        park = { incidence_deg = 25 }
        tilt = { min_deg = 20, max_deg = 102, step_pin = 1, direction_pin = 2, enable_pin = 3, home_pin = 4, limit_pin = 5, steps_per_deg = 3 }
        azimuth = { min_deg = -22, max_deg = 22, step_pin = 6, direction_pin = 7, home_pin = 8, steps_per_deg = 3 }
        [[radar]]
        name = "C"
        start_ghz = 5.0
        stop_ghz = 5.3
        points = 41
        analyser = { driver = "litevna", serial = "c", power_pin = 9 }
        switches = { loop_pin = 10 }
        chain = { transmit_gain_db = 15, receive_gain_db = 20, isolation_db = 40 }
        antenna = { beamwidth_deg = 10 }
        calibration = { target = "sphere", diameter_m = 0.3, range_m = 6 }
        [[radar]]
        name = "Ku"
        start_ghz = 13.0
        stop_ghz = 13.3
        points = 41
        analyser = { driver = "pna", tcp = "ku" }
        antenna = { beamwidth_deg = 10 }
        calibration = { target = "sphere", diameter_m = 0.3, range_m = 6 }
        """;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly Dictionary<DateTimeOffset, int> _resultsBySlot = new(2 * 24 * Days);
    private readonly Queue<(Trace Trace, Pointing Pointing, TimeSpan At)> _measured = [];
    private readonly List<(string Fault, DateTimeOffset Slot)> _mustBeWhole = [];
    private Look[] _archived = [];
    private Tower _tower;
    private Random _random;
    private TimeSpan _clockBehind;
    private (string Scan, TimeSpan At) _lastScan = ("", -Hour);
    private int _checkedLooks;

    [Fact]
    public void A_node_survives_a_winter()
    {
        int seed = int.TryParse(Environment.GetEnvironmentVariable("SNOWRADAR_SEED"), out int chosen) ? chosen : 2026;
        output.WriteLine($"Seed {seed}");
        (_tower, _random) = (new Tower(Settings, seed), new Random(seed));
        using var uplink = new Uplink("winter", _tower.Time, () => _tower.Time.GetUtcNow() + _clockBehind, seed);
        _tower.OnCommit = records =>
        {
            Check(records);
            uplink.Commit(records);
        };
        _tower.Host = _tower.Host with { IsClockSet = () => _clockBehind == TimeSpan.Zero };
        foreach (var frontEnd in _tower.Bench.FrontEnds)
            frontEnd.Measured += Remember;
        DateTimeOffset start = _tower.Time.GetUtcNow();
        List<long> heap = [];

        _tower.Time.Run(async () =>
        {
            await _tower.CalibrateAsync();
            await uplink.SufferDuringAsync(async () =>
            {
                while (_tower.Time.Elapsed.TotalDays < Days)
                {
                    await _tower.RunAsync(node => uplink.LinkDuringAsync(node, LiveUntilThePowerFailsAsync));
                    await RebootAsync();
                }
            });
            await _tower.RunAsync(node => uplink.LinkDuringAsync(node, () => _tower.Wait(5 * Hour)));
            await uplink.DrainAsync();
        });

        async Task LiveUntilThePowerFailsAsync()
        {
            await _tower.Wait(1.2 * Hour);
            for (int faults = _random.Next(10, 40); faults > 0; faults--)
                await SufferAsync();
            heap.Add(GC.GetTotalMemory(forceFullCollection: true));
            await UntilAScanIsUnderWay();
        }

        output.WriteLine(
            $"{_mustBeWhole.Count} faults, {_checkedLooks} looks traced to their sweeps, "
                + $"heap {heap[1] / 1000} kB at first and {heap[^1] / 1000} kB at last."
        );
        for (DateTimeOffset slot = start + Hour; slot < _tower.Time.GetUtcNow() - Hour; slot += Hour)
            Assert.True(_resultsBySlot.ContainsKey(slot), $"Nothing accounts for {slot:u}.");
        Assert.All(
            _mustBeWhole,
            after =>
                Assert.True(
                    _resultsBySlot.GetValueOrDefault(after.Slot) >= ResultsInScan,
                    $"No whole scan at {after.Slot:u}, after: {after.Fault}."
                )
        );
        Assert.InRange(_checkedLooks, 24 * Days * ResultsInScan / 2, int.MaxValue);
        Assert.True(
            _tower.Bench.Tilt.Travel is { LeastDeg: > -1e-6, MostDeg: < 82 + 1e-6 }
                && _tower.Bench.Azimuth.Travel is { LeastDeg: > -1e-6, MostDeg: < 44 + 1e-6 },
            $"{_tower.Bench.Tilt.Travel} {_tower.Bench.Azimuth.Travel}"
        );
        Assert.Equal([(5e9, 5.3e9), (13e9, 13.3e9)], _tower.Bench.FrontEnds.Select(frontEnd => frontEnd.Transmitted));
        Assert.InRange(heap[^1] - heap[1], long.MinValue, 1_500_000);

        output.WriteLine($"{uplink.Faults} faults of the link, {uplink.Repeats} repeats, {uplink.Obeyed.Count} commands.");
        Assert.Equal(uplink.Committed, uplink.Stored.Aggregate(default(Checksum), (sum, record) => sum.Plus(record)));
        Assert.DoesNotContain(uplink.Stored, record => record.Flags.Contains(Flag.ClockUnset));
        Assert.True(uplink.Repeats > 0 && uplink.Obeyed.Count > 0, "The link was never tried.");
        Assert.Distinct(uplink.Obeyed);
    }

    private static DateTimeOffset SlotAfter(DateTimeOffset time) => time.AddTicks(Hour.Ticks - time.UtcTicks % Hour.Ticks);

    private Task UntilAScanIsUnderWay() =>
        _tower.Wait(
            SlotAfter(_tower.Time.GetUtcNow()) - _tower.Time.GetUtcNow() + TimeSpan.FromSeconds(90 * _random.NextDouble())
        );

    private async Task SufferAsync()
    {
        await UntilAScanIsUnderWay();
        WireEmulator analyser = _tower.Bench.Hardware.Wired.Values.ElementAt(_random.Next(2));
        var shaft = _random.Next(2) == 0 ? _tower.Bench.Tilt : _tower.Bench.Azimuth;
        (string Name, Action<bool> Set)[] faults =
        [
            ("unplugged cable", on => (on ? () => analyser.Unplug(silently: _random.Next(2) == 0) : (Action)analyser.PlugIn)()),
            ("garbage", _ => analyser.InjectGarbage(_random)),
            ("half a reply", _ => analyser.TruncateNextReply()),
            ("late bytes", _ => analyser.DelayNextReply(TimeSpan.FromSeconds(_random.Next(1, 16)))),
            ("hang", on => analyser.IsHung = on),
            ("stall", on => shaft.IsJammed = on),
            ("dead inclinometer", on => _tower.Bench.Hardware.Chips.Values.Single().IsUnplugged = on),
            ("full disk", on => _tower.Disk.IsFull = on),
            ("clock step", on => _tower.Time.StepWallClock(on ? TimeSpan.FromMinutes(_random.Next(-300, 300)) : default)),
        ];
        (string name, Action<bool> set) = faults[_random.Next(faults.Length)];
        set(true);
        await _tower.Wait(
            _random.Next(3) == 0 ? TimeSpan.FromSeconds(_random.Next(1, 20)) : TimeSpan.FromMinutes(_random.Next(10, 400))
        );
        set(false);
        await ExpectRecoveryAsync(name);
    }

    /// <summary>After a step the schedule rests for half a period, so that it cannot flood.</summary>
    private async Task ExpectRecoveryAsync(string fault)
    {
        _mustBeWhole.Add((fault, SlotAfter(_tower.Time.GetUtcNow() + (fault == "clock step" ? Hour * 0.55 : default))));
        await _tower.Wait(2 * Hour);
    }

    /// <summary>The power fails in the middle of a scan. Every other time, the clock comes back at 1970 for some hours.</summary>
    private async Task RebootAsync()
    {
        await _tower.Devices.DisposeAsync();
        await _tower.Wait(TimeSpan.FromMinutes(_random.Next(1, 600)));
        _tower.Host = _tower.Host with { BootId = $"boot-{_random.Next()}", BootTimestamp = _tower.Time.GetTimestamp() };
        _tower.Devices = new NodeDevices(_tower.Settings, _tower.Bench.Hardware, _tower.Time);
        _lastScan = ("", -Hour);
        if (_random.Next(2) == 0)
        {
            _mustBeWhole.Add(("restart", SlotAfter(_tower.Time.GetUtcNow())));
            return;
        }

        _clockBehind = _tower.Time.GetUtcNow() - DateTimeOffset.UnixEpoch;
        _tower.Time.StepWallClock(-_clockBehind);
        _ = SetClockLaterAsync();

        async Task SetClockLaterAsync()
        {
            await _tower.Wait(TimeSpan.FromMinutes(_random.Next(5, 55)));
            _tower.Time.StepWallClock(_clockBehind);
            _clockBehind = TimeSpan.Zero;
        }
    }

    private void Remember(Trace trace, Pointing pointing)
    {
        _measured.Enqueue((trace, pointing, _tower.Time.Elapsed));
        if (_measured.Count > 200)
            _measured.Dequeue();
    }

    private void Check(IReadOnlyList<NodeRecord> records)
    {
        foreach (NodeRecord record in records)
        {
            Assert.Equal(record.Time.Value.Year < 2000, record.Flags.Contains(Flag.ClockUnset));
            if (record is EventRecord news)
                Assert.True(EventKinds.Explanations.ContainsKey(news.Kind), news.Kind);
            for (DateTimeOffset? slot = (record as EventRecord)?.From; slot <= (record as EventRecord)?.To; slot += Hour)
                _resultsBySlot.TryAdd(slot.Value, 0);
            if (((record as ResultRecord)?.Scan ?? (record as EventRecord)?.Scan) is not { } scan)
                continue;
            var due = DateTimeOffset.ParseExact(scan[..16], "yyyyMMdd'T'HHmmssK", CultureInfo.InvariantCulture);
            _resultsBySlot[due] = _resultsBySlot.GetValueOrDefault(due) + (record is ResultRecord ? 1 : 0);
            if (record is not ResultRecord result)
                continue;

            Assert.True(scan == _lastScan.Scan || _tower.Time.Elapsed - _lastScan.At > Hour / 3, $"Scan {scan} floods.");
            _lastScan = (scan, _tower.Time.Elapsed);
            if (!result.Flags.Contains(Flag.AngleMismatch) && !_tower.Disk.IsFull)
                TraceToItsSweeps(result);
        }
    }

    /// <summary>Each archived sample must be one that the bench gave during this look, while it pointed at that spot.</summary>
    private void TraceToItsSweeps(ResultRecord result)
    {
        TimeSpan began = TimeSpan.FromTicks(_tower.Host.BootTimestamp) + TimeSpan.FromSeconds(result.UptimeS.Value - 0.001);
        if (Archived(result) is not { } look)
            return;
        foreach ((int spot, Sweep sweep) in look.Spots.Index())
        {
            Trace[] candidates =
            [
                .. _measured
                    .Where(each =>
                        each.At >= began
                        && Math.Abs(each.Pointing.IncidenceDeg - result.IncidenceDeg) < 1.1
                        && Math.Abs(each.Pointing.AzimuthDeg.Value - 20 * (spot - 1)) < 1.4
                    )
                    .Select(each => each.Trace),
            ];
            for (int point = 0; point < 41; point += 10)
                Assert.True(
                    candidates.Any(trace => (trace[point] - sweep[Polarisation.Vv][point]).Magnitude < 5e-9),
                    $"Spot {spot} of {result.Scan} at {result.IncidenceDeg}° is stale or misplaced."
                );
        }
        _checkedLooks++;
    }

    private Look Archived(ResultRecord result)
    {
        if (_archived.FirstOrDefault()?.Stamp.Scan != result.Scan)
            _archived =
            [
                .. new ArchiveReader("/tower/data/archive", _tower.Disk, _ => { })
                    .ReadLast(result.Scan)
                    .Select(each => each.Look),
            ];
        return _archived.SingleOrDefault(look => look.Stamp.Radar == result.Radar && look.IncidenceDeg == result.IncidenceDeg);
    }
}
