using System.IO.Compression;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Scanning;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Hosting;

// What each command does.
public sealed partial class Node : ICommandHandler
{
    public DateTimeOffset? TrustedTime => _clock.Read() is { IsTrusted: true } now ? now.Time : null;

    private string ConfiguredCadence => _settings.Cadence?.ToString() ?? "on demand";

    Task<CommandOutcome> ICommandHandler.RunAsync(Command command, CancellationToken cancellation) =>
        _commands.Add(command).WaitAsync(cancellation);

    /// <summary>Reads only the archive, so it need not wait for the loop.</summary>
    public CommandOutcome WriteSweeps(string scan, Stream destination)
    {
        using var zip = new ZipArchive(destination, ZipArchiveMode.Create, leaveOpen: true);
        var archive = new ArchiveReader(ArchiveSettings.FolderIn(_settings.DataFolder), _host.Disk, warn: _ => { });
        var writer = new CampaignWriter(name =>
        {
            // A fixed date keeps the bytes the same, so that a fetch can go on after a restart.
            ZipArchiveEntry entry = zip.CreateEntry(name);
            entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
            return entry.Open();
        });
        int looks = writer.Write(archive.Read(stamp => stamp.Scan == scan));
        return new CommandOutcome(looks > 0, looks > 0 ? $"The scan has {looks} looks." : "The archive does not hold that scan.");
    }

    private Cadence? CommandedCadence() =>
        _memory.State is var state
        && state.Replaces == ConfiguredCadence
        && Cadence.TryCreate(state.IntervalS, state.Cron, out Cadence? cadence, out _)
            ? cadence
            : null;

    /// <param name="scanning">Where the scan is that will go on afterwards, if there is one.</param>
    private async Task ObeyAsync(CommandQueue.Order order, CancellationToken cancellation, ScanState? scanning = null)
    {
        Command command = order.Command;
        var outcome = new CommandOutcome(false, "The node stopped while it was obeying.");
        try
        {
            // A stop that arrived in time is better late than lost.
            bool hasExpired =
                !order.IsStop
                && (
                    TrustedTime > command.Expires || _host.Time.GetElapsedTime(order.QueuedAt) > command.Expires - command.Issued
                );
            outcome = hasExpired
                ? new CommandOutcome(false, "The command expired while the node was busy.")
                : command.Action switch
                {
                    CommandAction.Scan => await ScanNowAsync(command, cancellation),
                    CommandAction.Pause when scanning is not null => Pause(
                        true,
                        "Paused once this scan has ended. The antenna moves until then."
                    ),
                    CommandAction.Pause => Pause(true, "Paused. Nothing is scanned until a resume."),
                    CommandAction.Resume => Pause(false, _sensors.Breach is { } breach ? $"Resumed, but {breach}." : "Resumed."),
                    CommandAction.Park => await ParkAsync(cancellation),
                    CommandAction.Settings => ChangeSettings(command.Settings ?? ""),
                    CommandAction.Reprocess => Reprocess(command),
                    _ => Reschedule(command),
                };
            _journal.Say(outcome.Ok ? Severity.Info : Severity.Warning, "command", $"{command.Action}: {outcome.Message}");
            SendHealth(scanning);
        }
        finally
        {
            order.Outcome.SetResult(outcome);
        }
    }

    /// <summary>With an incidence or a number of spots, it is a stare: one look, over the azimuths of the scan's first.</summary>
    private async Task<CommandOutcome> ScanNowAsync(Command command, CancellationToken cancellation)
    {
        ScanSettings plan = _settings.Scan;
        if (command.IncidenceDeg is not null || command.Spots is not null)
        {
            LookPlan stare = plan.Looks[0] with
            {
                IncidenceDeg = command.IncidenceDeg ?? plan.Looks[0].IncidenceDeg,
                Spots = command.Spots ?? plan.Looks[0].Spots,
            };
            if (stare.IncidenceDeg is not (>= 0 and <= LookSweeps.MostIncidenceDeg) || !_devices.Mount.CanReach(stare.Spot(0)))
                return new CommandOutcome(false, $"The node cannot look at {stare.Spot(0)}: it is outside its limits.");
            return await ScanAsync(_clock.Read().Time, plan with { Looks = [stare] }, cancellation);
        }
        return await ScanAsPlannedAsync(_clock.Read().Time, cancellation);
    }

    private CommandOutcome Pause(bool isPaused, string message)
    {
        _memory.Save(_memory.State with { IsPaused = isPaused });
        return new CommandOutcome(true, message);
    }

    /// <summary>It pauses too, or the next scan would move the antenna again.</summary>
    private async Task<CommandOutcome> ParkAsync(CancellationToken cancellation)
    {
        CommandOutcome parked = Pause(true, "Parked and paused. Nothing moves until a resume.");
        if (_settings.Mount.Park is null)
            return new CommandOutcome(false, "Paused where it stands: the settings have no [mount.park].");
        try
        {
            await _devices.Mount.ParkAsync(cancellation);
            return parked;
        }
        catch (DeviceException fault)
        {
            return new CommandOutcome(false, $"Paused, but not parked. {fault.Message}");
        }
    }

    private CommandOutcome Reschedule(Command command)
    {
        if (!Cadence.TryCreate(command.IntervalS, command.Cron, out Cadence? cadence, out string problem))
            return new CommandOutcome(false, $"The schedule is unchanged: {problem}");
        _scheduler.Change(cadence, _clock.Read());
        _memory.Save(
            _memory.State with
            {
                IntervalS = command.IntervalS,
                Cron = command.Cron,
                Replaces = ConfiguredCadence,
                AccountedUntil = _scheduler.AccountedUntil,
            }
        );
        return new CommandOutcome(true, $"Scanning {cadence}.");
    }
}
