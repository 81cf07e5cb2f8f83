using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Reporting;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Scanning;

/// <summary>
/// One radar through a run: its calibration, its latest sky and reference sweeps, and the recording of its looks.
/// </summary>
internal sealed class RadarSession
{
    private readonly ArchiveWriter _archive;
    private readonly Journal _journal;
    private readonly string _settingsToml;
    private readonly RadarProcessor? _processor;
    private readonly string _whyUncalibrated = "";

    public RadarSession(
        IRadar device,
        RadarSettings settings,
        CalibrationStore calibrations,
        ArchiveWriter archive,
        Journal journal
    )
    {
        (Device, _archive, _journal, _settingsToml) = (device, archive, journal, settings.Processing.ToToml());
        try
        {
            _processor = calibrations.Open(settings, out DateTimeOffset? time);
            CalibrationTime = time;
            if (_processor.Calibration.Target.FindMismatch(settings.Target) is { } mismatch)
            {
                journal.Say(
                    Severity.Warning,
                    "target_differs",
                    $"Radar {device.Name}: {mismatch} The stored one is used until you run snowradar calibrate."
                );
            }
        }
        catch (InputException refusal)
        {
            _whyUncalibrated = refusal.Message;
        }
    }

    public IRadar Device { get; }

    public DateTimeOffset? CalibrationTime { get; }

    public double? DriftDb { get; private set; }

    public TimedSweep Sky { get; set; }

    public TimedSweep Reference { get; set; }

    /// <summary>The raw sweeps reach the disk first, so that whatever goes wrong after that can be put right later.</summary>
    /// <returns>Whether the look gave results.</returns>
    public bool Record(Look look)
    {
        string? scan = look.Stamp.Scan;
        string kept = "The raw sweeps are kept for reprocess.";
        try
        {
            _archive.Append(new ArchivedLook(look, _processor?.Calibration, _settingsToml));
        }
        catch (IOException failure)
        {
            _journal.Fault(
                "disk",
                "archive_failed",
                $"The raw sweeps of radar {Device.Name} are not kept. {failure.Message}",
                scan
            );
            kept = "";
        }

        try
        {
            LookOutput output = _processor?.Process(look) ?? throw new InputException(_whyUncalibrated);
            DriftDb = output.DriftDb;
            _journal.Commit([.. output.Results, output.Profile]);
            return true;
        }
        catch (InputException refusal)
        {
            string message = FormattableString.Invariant(
                $"Radar {Device.Name} gives no result at {look.IncidenceDeg}°: {refusal.Message} {kept}"
            );
            _journal.Fault(Device.Name, "look_failed", message.TrimEnd(), scan);
            return false;
        }
    }
}

/// <param name="Uptime">When it was taken, on a clock that does not step.</param>
internal readonly record struct TimedSweep(Sweep? Sweep, TimeSpan Uptime)
{
    public Sweep? NoOlderThan(TimeSpan age, TimeSpan now) => now - Uptime <= age ? Sweep : null;
}
