using System.Text.Json;
using System.Text.Json.Serialization;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Mounts;
using SnowRadar.Formats;
using SnowRadar.Formats.Text;
using static System.FormattableString;

namespace SnowRadar.Edge.Calibrating;

/// <param name="File">Null if the fit was not good enough to be stored and used.</param>
public sealed record InclinometerOutcome(InclinometerFit Fit, string? File, IReadOnlyList<string> Warnings);

/// <summary>Fits a mount's inclinometer, keeps the fit beside the radars' calibrations, and puts it to use.</summary>
public sealed class InclinometerCalibration(IMount mount, CalibrationStore store)
{
    private const int NewestVersion = 1;

    // Beyond this, whatever the tolerance, the chip and the mount do not describe the same turn.
    private const double MostMisfitDeg = 1;

    private readonly Mount? _mount = mount is Mount { CanFitInclinometer: true } tilting ? tilting : null;

    /// <summary>Whether the mount tilts and has an inclinometer.</summary>
    public bool Applies => _mount is not null;

    /// <summary>Whether it applies, and no fit is in use.</summary>
    public bool IsDue => _mount is { InclinometerErrors: null };

    private string File => Path.Combine(store.Folder, "inclinometer.json");

    /// <summary>Puts the stored fit to use.</summary>
    /// <returns>Why the inclinometer stays without one, or null.</returns>
    public string? Load()
    {
        if (_mount is null)
            return null;
        try
        {
            InclinometerFile stored = new SparedFile(File, store.Disk).Read(
                bytes => SealedJson.Decode(bytes, InclinometerJson.Default.InclinometerFile),
                store.Mended
            );
            if (stored.Version > NewestVersion)
                return $"{File} was written by a newer snowradar. Update the program.";
            _mount.InclinometerErrors = stored.Errors is { IsPlausible: true } errors
                ? errors
                : throw new JsonException("It holds no chip's errors.");
            return null;
        }
        catch (FileNotFoundException)
        {
            return "The inclinometer has not been fitted, and can be 3° out. Run snowradar calibrate --inclinometer.";
        }
        catch (Exception damage) when (damage is JsonException or IOException)
        {
            return $"{File} cannot be read. {damage.Message} Run snowradar calibrate --inclinometer.";
        }
    }

    /// <summary>Tilts the antenna through its whole range. A fit that fails leaves the earlier one in place.</summary>
    /// <param name="time">Null if the clock is not set.</param>
    public async Task<InclinometerOutcome> RunAsync(DateTimeOffset? time, CancellationToken cancellation)
    {
        if (_mount is null)
            throw new InputException("there is no inclinometer to fit: that needs a [mount.inclinometer] on a mount that tilts.");
        InclinometerFit fit = await _mount.PassThroughTiltAsync(cancellation);
        if (!(fit.Errors.IsPlausible && fit.MisfitDeg <= Math.Max(MostMisfitDeg, _mount.ToleranceDeg)))
        {
            return new InclinometerOutcome(
                fit,
                null,
                [
                    "The inclinometer does not turn as the mount says, so its fit was not stored. Check its sign, that its Y "
                        + "axis lies along the tilt axis, that nothing is loose, and a stepper's steps_per_deg.",
                ]
            );
        }

        var stored = new InclinometerFile(NewestVersion, time is { } taken ? TimeText.Format(taken) : null, fit.Errors);
        new SparedFile(File, store.Disk).Write(SealedJson.Encode(stored, InclinometerJson.Default.InclinometerFile));
        _mount.InclinometerErrors = fit.Errors;
        return new InclinometerOutcome(fit, File, [.. FindWeaknesses(fit, _mount.ToleranceDeg)]);
    }

    private static IEnumerable<string> FindWeaknesses(InclinometerFit fit, double toleranceDeg)
    {
        if (fit.UncertaintyDeg > toleranceDeg)
            yield return Invariant($"The inclinometer's fit is good only to {fit.UncertaintyDeg:0.0}°. ")
                + "A wider range under [mount.tilt], even for this once, would better it.";
        if (fit.AboveMountDeg is { } aboveDeg && Math.Abs(aboveDeg) > toleranceDeg / 2)
            yield return Invariant($"The inclinometer reads {aboveDeg:+0.0;-0.0}° against the mount at every tilt. ")
                + "Check the antenna with a level. If the mount is right, "
                + Invariant($"add {-aboveDeg:0.0} to offset_deg under [mount.inclinometer]; if not, level the mount.");
    }
}

/// <param name="Time">Only for people, so that no spelling of it costs the fit.</param>
internal sealed record InclinometerFile(int Version, string? Time = null, AxisErrors? Errors = null);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectRequiredConstructorParameters = true,
    WriteIndented = true
)]
[JsonSerializable(typeof(InclinometerFile))]
internal sealed partial class InclinometerJson : JsonSerializerContext;
