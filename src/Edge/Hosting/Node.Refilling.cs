using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Refilling;
using SnowRadar.Edge.Results;
using SnowRadar.Edge.Scanning;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Hosting;

// Refilling and correcting the station from the archive.
public sealed partial class Node
{
    /// <summary>For a node that is run a few scans at a time: gives the station what it lacks, for as long as it answers.</summary>
    public async Task RefillAsync(TimeSpan patience, CancellationToken cancellation)
    {
        if (_station is null)
            return;
        try
        {
            _station.Patience = patience;
            await NewRefiller(_station).PassIfDueAsync(cancellation);
        }
        catch (TimeoutException)
        {
            // The next run goes on.
        }
        finally
        {
            _station.Patience = null;
        }
    }

    private Refiller NewRefiller(StationCopy station) =>
        new(_settings.Name, _settings.DataFolder, _host.Disk, _journal, _ledger, station, () => _memory.State.ScanInProgress);

    /// <summary>It answers once the correction is stored. The work may take hours on a slow link, and ends in an event.</summary>
    private CommandOutcome Reprocess(Command command)
    {
        try
        {
            (_, int looks) = new CorrectionStore(_settings.DataFolder, _host.Disk).Add(
                PlanOf(command),
                TrustedTime ?? command.Issued
            );
            _station?.Doubt();
            return new CommandOutcome(
                true,
                _station?.Kind == StationKind.FirstRelease
                    ? $"The correction of {looks} looks is stored. {Publisher.WhyHeld}"
                    : $"{looks} looks are being computed again, to replace their results at the station."
            );
        }
        catch (Exception refusal) when (refusal is InputException or IOException)
        {
            return new CommandOutcome(false, $"Nothing is reprocessed: {refusal.Message}");
        }
    }

    private CorrectionPlan PlanOf(Command command)
    {
        Reprocessing asked = command.Reprocess ?? new Reprocessing();
        var calibrations = new CalibrationStore(_settings.DataFolder, _host.Disk);
        RadarSettings[] radars = [.. _settings.Radars.Where(radar => (asked.Radar ?? radar.Name) == radar.Name)];
        if (asked.TargetSizeM is not null || asked.TargetRangeM is not null)
        {
            // Radars have targets of their own, and the size of one would put a wrong gain on the others.
            TargetSettings[] targets = [.. radars.Select(TargetOf)];
            if (
                targets
                    .DistinctBy(target =>
                        (
                            target.Shape,
                            asked.TargetSizeM is null ? 0 : target.SizeM,
                            asked.TargetRangeM is null ? 0 : target.EnteredRangeM ?? target.RangeM
                        )
                    )
                    .Count() > 1
            )
                throw new InputException("the radars have different targets. Name one.");
            if (Array.Exists(targets, target => (asked.TargetRangeM ?? target.RangeM) <= (asked.TargetSizeM ?? target.SizeM)))
                throw new InputException("the target is larger than its range.");
        }
        return new CorrectionPlan
        {
            Selection = new Selection
            {
                From = asked.From,
                To = asked.To,
                Radar = asked.Radar,
                Scan = command.Scan,
            },
            Settings = radars
                .Where(_ => asked.SettingsInForce == true)
                .ToDictionary(radar => radar.Name, radar => radar.Processing),
            UsesNewestCalibration = asked.Calibration == Reprocessing.Newest,
            Calibration =
                asked.Calibration is null or Reprocessing.Newest ? null
                : radars is [var only] ? calibrations.Named(only.Name, asked.Calibration).Calibration
                : throw new InputException("a calibration's file belongs to one radar. Name it."),
            Targets = radars.Where(_ => asked.CorrectTarget == true).ToDictionary(radar => radar.Name, TargetOf),
            TargetSizeM = asked.TargetSizeM,
            TargetRangeM = asked.TargetRangeM,
        };

        TargetSettings TargetOf(RadarSettings radar) =>
            (asked.CorrectTarget == true ? radar.Target : calibrations.Newest(radar.Name)?.Calibration.Target)
            ?? throw new InputException($"radar {radar.Name} has no calibration target.");
    }

    /// <summary>A correction may have stored one with the right target.</summary>
    private void AdoptNewCalibrations()
    {
        for (int index = 0; index < _radars.Length; index++)
        {
            RadarSession old = _radars[index];
            if (!old.HasNewerCalibration)
                continue;
            _radars[index] = _openSession(old.Device, _settings.Radars[index]);
            (_radars[index].Sky, _radars[index].Reference) = (old.Sky, old.Reference);
        }
    }
}
