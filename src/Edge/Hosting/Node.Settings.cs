using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Scanning;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Formats;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Commands;

namespace SnowRadar.Edge.Hosting;

// Settings that change while the node runs.
public sealed partial class Node
{
    private CommandOutcome ChangeSettings(string toml)
    {
        try
        {
            SettingsTable sent = SettingsFile.Parse(toml, "the file");
            string message = _inForce.Change(sent, RequireProcessors);
            AdoptSettings(dropsCommandedSchedule: sent.Has("schedule"));
            return new CommandOutcome(true, $"{message} Scanning {_scheduler.Cadence?.ToString() ?? "on demand"}.");
        }
        catch (InputException refusal)
        {
            string line = refusal.Line > 0 ? $"line {refusal.Line}: " : "";
            return new CommandOutcome(false, $"The settings are unchanged: {line}{refusal.Cause}");
        }
    }

    /// <summary>A radar that works with its calibration now must still do so.</summary>
    private void RequireProcessors(NodeSettings next)
    {
        var calibrations = new CalibrationStore(next.DataFolder, _host.Disk);
        for (int index = 0; index < _radars.Length; index++)
        {
            if (_radars[index].IsCalibrated && IsProcessedOtherwise(next.Radars[index], index))
                calibrations.Open(next.Radars[index], out _);
        }
    }

    private bool IsProcessedOtherwise(RadarSettings radar, int index) =>
        radar.Processing.Hash != _settings.Radars[index].Processing.Hash;

    private void AdoptSettings(bool dropsCommandedSchedule = false)
    {
        NodeSettings next = _inForce.Current;
        for (int index = 0; index < _radars.Length; index++)
        {
            RadarSession old = _radars[index];
            if (IsProcessedOtherwise(next.Radars[index], index))
            {
                _radars[index] = _openSession(old.Device, next.Radars[index]);
                (_radars[index].Sky, _radars[index].Reference) = (old.Sky, old.Reference);
            }
            if (next.Scan.Sky?.Pointing != _settings.Scan.Sky?.Pointing)
                _radars[index].Sky = default;
        }

        _settings = next;
        if (dropsCommandedSchedule && CommandedCadence() is not null)
            _memory.Save(_memory.State with { IntervalS = null, Cron = null, Replaces = null });
        Cadence? cadence = CommandedCadence() ?? next.Cadence;
        if (cadence?.ToString() == _scheduler.Cadence?.ToString())
            return;
        _scheduler.Change(cadence, _clock.Read());
        _memory.Save(_memory.State with { AccountedUntil = _scheduler.AccountedUntil });
    }

    /// <summary>Runs a scan of the whole plan, which is what proves new settings.</summary>
    private async Task<CommandOutcome> ScanAsPlannedAsync(DateTimeOffset slot, CancellationToken cancellation)
    {
        if (FindHindrance() is not null)
            return await ScanAsync(slot, _settings.Scan, cancellation);

        int planned = _settings.Scan.Looks.Count * _radars.Length;
        _inForce.BeginScan();
        _recordedInWholeScan = null;
        CommandOutcome outcome;
        try
        {
            outcome = await ScanAsync(slot, _settings.Scan, cancellation);
        }
        catch (OperationCanceledException)
        {
            _inForce.AbandonScan();
            throw;
        }

        if (_recordedInWholeScan is not { } recorded)
            _inForce.AbandonScan();
        else if (_inForce.EndScan(recorded, planned))
            AdoptSettings();
        return outcome;
    }
}
