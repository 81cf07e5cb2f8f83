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
/// One radar through a run: its calibration, its latest sky and reference sweeps, and the archiving of its looks.
/// </summary>
internal sealed class RadarSession
{
    private readonly ArchiveWriter _archive;
    private readonly Journal _journal;
    private readonly CalibrationStore _calibrations;
    private readonly string? _calibrationFile;
    private readonly string _settingsToml;
    private readonly RadarProcessor? _processor;
    private readonly ProcessorPool? _pool;
    private readonly InputException? _whyUncalibrated;

    public RadarSession(
        IRadar device,
        RadarSettings settings,
        CalibrationStore calibrations,
        ArchiveWriter archive,
        Journal journal
    )
    {
        (Device, _archive, _journal, _settingsToml) = (device, archive, journal, settings.Processing.ToToml());
        (_calibrations, _calibrationFile) = (calibrations, calibrations.NewestFile(device.Name));
        if (settings.Processing.Antenna.Omission is { } omission)
            journal.Say(Severity.Warning, "baseline_unknown", $"Radar {device.Name}: {omission}");
        try
        {
            _processor = calibrations.Open(settings, out DateTimeOffset? time);
            _pool = new ProcessorPool(_processor);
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
            _whyUncalibrated = refusal;
        }
    }

    public IRadar Device { get; }

    /// <summary>False while the disk cannot be read, since the one in memory is then the best there is.</summary>
    public bool HasNewerCalibration
    {
        get
        {
            try
            {
                return _calibrations.NewestFile(Device.Name) is { } newest && newest != _calibrationFile;
            }
            catch (IOException)
            {
                return false;
            }
        }
    }

    public bool IsCalibrated => _processor is not null;

    public DateTimeOffset? CalibrationTime { get; }

    public double? DriftDb { get; set; }

    public TimedSweep Sky { get; set; }

    public TimedSweep Reference { get; set; }

    /// <summary>The raw sweeps reach the disk first, so that whatever goes wrong after that can be put right later.</summary>
    /// <returns>Whether they did.</returns>
    public bool Archive(Look look)
    {
        try
        {
            _archive.Append(new ArchivedLook(look, _processor?.Calibration, _settingsToml));
            return true;
        }
        catch (IOException failure)
        {
            _journal.Fault(
                "disk",
                "archive_failed",
                $"The raw sweeps of radar {Device.Name} are not kept. {failure.Message}",
                look.Stamp.Scan
            );
            return false;
        }
    }

    public LookJob JobFor(Look look) => new(_pool, () => look) { Stamp = look.Stamp, Refusal = _whyUncalibrated };
}

/// <param name="Uptime">When it was taken, on a clock that does not step.</param>
internal readonly record struct TimedSweep(Sweep? Sweep, TimeSpan Uptime)
{
    public Sweep? NoOlderThan(TimeSpan age, TimeSpan now) => now - Uptime <= age ? Sweep : null;
}
