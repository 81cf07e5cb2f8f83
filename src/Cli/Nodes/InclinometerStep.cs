using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Mounts;

namespace SnowRadar.Cli.Nodes;

/// <summary>The part of <c>calibrate</c> that fits the inclinometer. It comes first, since aiming relies on it.</summary>
internal sealed class InclinometerStep(ParseResult parse, NodeFile file, NodeRig rig)
{
    private readonly InclinometerCalibration _calibration = new(
        rig.Devices.Mount,
        new CalibrationStore(file.Node.DataFolder, rig.Host.Disk)
    );

    public static Option<bool> AloneOption =>
        new("--inclinometer") { Description = "Fit the inclinometer alone. It needs no target." };

    /// <param name="keepsStoredFit">Tilts only if there is no fit yet.</param>
    public async Task RunBeforeRadarsAsync(bool keepsStoredFit)
    {
        _calibration.Load();
        if (keepsStoredFit ? _calibration.IsDue : _calibration.Applies)
            await FitAsync();
    }

    /// <returns>The exit code.</returns>
    public async Task<int> RunAloneAsync()
    {
        _calibration.Load();
        (InclinometerFit fit, string? path, _) = await FitAsync();
        var row = new JsonObject
        {
            ["offset_x_g"] = Rounded(fit.Errors.OffsetXG, 4),
            ["offset_z_g"] = Rounded(fit.Errors.OffsetZG, 4),
            ["gain_x"] = Rounded(fit.Errors.GainX, 4),
            ["gain_z"] = Rounded(fit.Errors.GainZ, 4),
            ["uncertainty_deg"] = Rounded(fit.UncertaintyDeg, 2),
            ["above_mount_deg"] = Rounded(fit.AboveMountDeg, 2),
            ["file"] = path,
        };
        Printer.Print(parse, "inclinometers", [row]);
        return path is null ? ExitCode.Failed : ExitCode.Success;

        double? Rounded(double? value, int digits) => path is not null && value is { } known ? Math.Round(known, digits) : null;
    }

    private async Task<InclinometerOutcome> FitAsync()
    {
        if (_calibration.Applies)
            Printer.Progress(parse, "Stand clear: the antenna tilts through its whole range, to fit the inclinometer.");
        InclinometerOutcome outcome = await _calibration.RunAsync(
            file.Node.TrustClock || rig.Host.IsClockSet() ? rig.Host.Time.GetUtcNow() : null,
            rig.Stopping
        );
        foreach (string warning in outcome.Warnings)
            Printer.Warn(parse, warning);
        if (outcome is { File: not null, Fit: var fit })
        {
            Printer.Progress(
                parse,
                FormattableString.Invariant(
                    $"The inclinometer was up to {fit.LargestCorrectionDeg:0.0}° out, and is now good to {fit.UncertaintyDeg:0.00}°."
                )
            );
        }
        return outcome;
    }
}
