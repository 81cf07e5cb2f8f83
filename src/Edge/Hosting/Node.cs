using System.Text.Json;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Refilling;
using SnowRadar.Edge.Reporting;
using SnowRadar.Edge.Scanning;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Edge.Sensors;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Hosting;

/// <summary>A node's one loop: report health, obey commands, scan when a slot is due, and otherwise wait.</summary>
/// <remarks>It knows the network only as an outbox, so measuring never waits for it.</remarks>
public sealed partial class Node
{
    // Short enough to feed the watchdog and to notice a clock step.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private readonly NodeHost _host;
    private readonly NodeDevices _devices;
    private readonly NodeClock _clock;
    private readonly Journal _journal;
    private readonly NodeMemory _memory;
    private readonly SensorWatch _sensors;
    private readonly HealthReporter _health;
    private readonly RadarSession[] _radars;
    private readonly ScanResults _results;
    private readonly ScanLedger _ledger;
    private readonly BootTimes _boots;
    private readonly StationCopy? _station;
    private readonly CommandQueue _commands;
    private readonly Scheduler _scheduler;
    private readonly string? _inclinometerDoubt;
    private readonly SettingsInForce _inForce;
    private readonly Func<IRadar, RadarSettings, RadarSession> _openSession;
    private NodeSettings _settings;
    private int? _recordedInWholeScan;
    private bool _isResting;

    public Node(NodeSettings settings, NodeHost host, NodeDevices devices, IOutbox outbox)
    {
        (_host, _devices) = (host, devices);
        _clock = new NodeClock(host.Time, host.BootTimestamp, () => settings.TrustClock || host.IsClockSet());
        _journal = new Journal(settings.Name, host.BootId, _clock, host.Random, outbox);
        _memory = new NodeMemory(settings.DataFolder, host.Disk, _journal);
        _inForce = new SettingsInForce(settings, host.Disk, _journal);
        _settings = _inForce.Current;
        _sensors = new SensorWatch(devices.Sensors, settings.Limits, _clock, _journal);
        _commands = new CommandQueue(host.Time);
        var archive = new ArchiveWriter(
            ArchiveSettings.FolderIn(settings.DataFolder),
            settings.Archive,
            host.Disk,
            message => _journal.Say(Severity.Warning, "archive_dropped", message)
        );
        var calibrations = new CalibrationStore(settings.DataFolder, host.Disk)
        {
            Mended = message => _journal.Say(Severity.Warning, "file_mended", message),
        };
        _openSession = (device, radar) => new RadarSession(device, radar, calibrations, archive, _journal);
        _radars = [.. devices.Radars.Zip(_settings.Radars, _openSession)];
        devices.ReportTo(news => _journal.Commit(Event(news.Severity, news.Kind, news.Message) with { Device = news.Device }));
        _inclinometerDoubt = new InclinometerCalibration(devices.Mount, calibrations).Load();
        _ledger = new ScanLedger(settings.DataFolder, host.Disk);
        _boots = new BootTimes(settings.DataFolder, ArchiveSettings.FolderIn(settings.DataFolder), host.Disk);
        _station = (outbox as Outbox)?.Station;
        _results = new ScanResults(settings.DataFolder, host.Disk, _journal, _ledger);
        _scheduler = new Scheduler(CommandedCadence() ?? _settings.Cadence, _memory.State.AccountedUntil, _clock.Read());
        _health = new HealthReporter(settings, host, _journal, _sensors, _radars, archive, _scheduler, _inForce);
    }

    private string IdleState =>
        _memory.State.IsPaused ? "paused"
        : _sensors.Breach is null ? "waiting"
        : "holding";

    /// <summary>Gives an event this node's name and time, for the outbox and the link to report with.</summary>
    public EventRecord Event(Severity severity, string kind, string message) => _journal.Event(severity, kind, message);

    /// <summary>Follows the schedule until cancelled.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        Start($"Scanning {_scheduler.Cadence?.ToString() ?? "on demand"}.");
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task refilling = _station is null ? Task.CompletedTask : NewRefiller(_station).RunAsync(stopping.Token);
        try
        {
            while (true)
            {
                _host.Advanced();
                await ReportIfDueAsync(null, cancellation);
                await SpareTheBatteryAsync(cancellation);
                if (_commands.Take() is { } order)
                    await ObeyAsync(order, cancellation);
                else if (TakeDueSlot() is { } slot)
                    await ScanAsPlannedAsync(slot, cancellation);
                else
                    await RestAsync(cancellation);
            }
        }
        finally
        {
            while (_commands.Take() is { } order)
                order.Outcome.SetResult(new CommandOutcome(false, "The node stopped before it could obey."));
            stopping.Cancel();
            await refilling.ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
        }
    }

    /// <summary>Takes some scans now, whatever the schedule says.</summary>
    /// <returns>How many of them gave any result.</returns>
    public async Task<int> RunScansAsync(int scans, CancellationToken cancellation)
    {
        Start(scans == 1 ? "Taking one scan now." : $"Taking {scans} scans now.");
        int fruitful = 0;
        for (int scan = 0; scan < scans; scan++)
            fruitful += (await ScanAsPlannedAsync(_clock.Read().Time, cancellation)).Ok ? 1 : 0;
        _health.Send(IdleState, _memory.State.LastScanTime, null);
        return fruitful;
    }

    private void Start(string plan)
    {
        string? unsafeOutputs = _devices.MakeSafe();
        _journal.Say(Severity.Info, "node_started", $"snowradar {HealthReporter.Version} has started. {plan}");
        if (unsafeOutputs is not null)
            _journal.Fault("gpio", "outputs_unsafe", unsafeOutputs);
        if (_inclinometerDoubt is not null)
            _journal.Say(Severity.Warning, "inclinometer_unfitted", _inclinometerDoubt);
        if (_memory.State.ScanInProgress is not { } scan)
            return;
        _journal.Say(Severity.Warning, "scan_interrupted", "The node was stopped or lost power during this scan.", scan);

        // First, so that looks which crash the program cannot do so at every start.
        _memory.Save(_memory.State with { ScanInProgress = null });
        if (_memory.State.ReportedScan != scan)
            _results.Recover(scan);
    }

    /// <summary>Without a park position or <c>switch_off</c>, motors and analysers would go on draining it.</summary>
    private async Task SpareTheBatteryAsync(CancellationToken cancellation)
    {
        if (_sensors.Breach is null || !(_sensors.Readings.SupplyV < _settings.Limits.SupplyResumeV))
            return;
        _devices.Mount.MakeSafe();
        foreach (RadarSession radar in _radars)
            await radar.Device.SwitchOffAsync(cancellation);
    }

    private DateTimeOffset? TakeDueSlot()
    {
        Moment now = _clock.Read();
        if (_clock.TakeStep() is { } step)
        {
            _journal.Say(
                Severity.Info,
                "clock_stepped",
                FormattableString.Invariant($"The clock stepped by {step.TotalSeconds:+0;-0} s.")
            );
            _scheduler.Realign(now);
        }
        if (_scheduler.TakeMissed(now) is { } missed)
        {
            string message =
                $"{missed.Count} scans from {TimeText.Format(missed.First)} to {TimeText.Format(missed.Last)} were missed: "
                + "the node was off or busy, or its clock stepped.";
            _journal.Commit(
                _journal.Event(Severity.Warning, "scans_missed", message) with
                {
                    From = missed.First,
                    To = missed.Last,
                }
            );
            _memory.Save(_memory.State with { AccountedUntil = _scheduler.AccountedUntil });
        }
        return _scheduler.TakeDue(now);
    }

    private Task RestAsync(CancellationToken cancellation)
    {
        if (!_isResting)
            _host.Resting();
        _isResting = true;
        TimeSpan soonest = new[]
        {
            LongestWait,
            _health.TimeUntilDue,
            (_scheduler.Next - _clock.Read().Time) ?? LongestWait,
        }.Min();
        return _commands.WaitAsync(TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(soonest.TotalMilliseconds))), cancellation);
    }

    private async Task<CommandOutcome> ScanAsync(DateTimeOffset slot, ScanSettings plan, CancellationToken cancellation)
    {
        _isResting = false;
        AdoptNewCalibrations();
        string scan = _journal.NameScan(slot);
        _memory.Save(_memory.State with { AccountedUntil = _scheduler.AccountedUntil, ScanInProgress = scan });
        await _sensors.ReadAsync(cancellation);
        var steps = new ScanSteps(
            scan,
            plan,
            _devices.Mount,
            _radars,
            _results,
            _journal,
            _host.Time,
            _host.BootTimestamp,
            _host.Advanced,
            StampNow
        );
        var watch = new ScanWatch(this);
        string? hindrance = watch.Hindrance;
        if (hindrance is null)
        {
            try
            {
                _devices.SetBystander(watch);
                await ScanEngine.RunAsync(steps, state => watch.MayGoOnAsync(state, cancellation), cancellation);
                hindrance = watch.Hindrance;
            }
            catch (OperationCanceledException)
            {
                steps.Conclude();
                _memory.Save(_memory.State with { ReportedScan = scan });
                throw;
            }
            finally
            {
                _devices.SetBystander(null);
            }

            _devices.DisconnectAntennas();
            _recordedInWholeScan = hindrance is null ? steps.Recorded : null;
            if (hindrance is null)
                _health.FailedLooks = plan.Looks.Count * _radars.Length - steps.Recorded;
            else
                _journal.Say(Severity.Warning, "scan_interrupted", $"The scan was cut short: {hindrance}.", scan);
        }
        else
        {
            _journal.Say(
                _memory.State.IsPaused ? Severity.Info : Severity.Warning,
                "scan_skipped",
                $"No scan: {hindrance}.",
                scan
            );
        }

        _memory.Save(
            _memory.State with
            {
                ScanInProgress = null,
                LastScanTime = steps.Recorded > 0 ? _journal.Now().Time : _memory.State.LastScanTime,
            }
        );
        string outcome = $"Scan {scan} gave results for {steps.Recorded} of {plan.Looks.Count * _radars.Length} looks";
        return new CommandOutcome(steps.Recorded > 0, hindrance is null ? $"{outcome}." : $"{outcome}: {hindrance}.");
    }

    private string? FindHindrance() => _memory.State.IsPaused ? "the node is paused" : FindInterruption();

    /// <summary>A pause lets a running scan end.</summary>
    private string? FindInterruption() => _commands.HasPark ? "the node was told to park" : _sensors.Breach;

    private LookStamp StampNow() =>
        _journal.Now() with
        {
            LatitudeDeg = _sensors.Readings.LatitudeDeg ?? _settings.LatitudeDeg,
            LongitudeDeg = _sensors.Readings.LongitudeDeg ?? _settings.LongitudeDeg,
        };

    private async Task ReportIfDueAsync(ScanState? scanning, CancellationToken cancellation)
    {
        if (_health.TimeUntilDue > TimeSpan.Zero)
            return;
        await _sensors.ReadAsync(cancellation);
        _boots.Note(_journal.Now());
        SendHealth(scanning);
    }

    private void SendHealth(ScanState? scanning)
    {
        string state = scanning is { } step
            ? $"scanning_{JsonNamingPolicy.SnakeCaseLower.ConvertName(step.ToString())}"
            : IdleState;
        _health.Send(state, _memory.State.LastScanTime, _scheduler.Next);
    }
}
