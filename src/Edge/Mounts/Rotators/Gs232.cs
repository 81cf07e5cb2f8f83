using System.Globalization;
using System.Text.RegularExpressions;
using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Mounts.Rotators;

/// <summary>Yaesu GS-232A and B, and their many clones. They take whole degrees, and no negative ones.</summary>
internal sealed partial class Gs232(MountSettings settings) : IRotatorProtocol
{
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(200);

    public string Name => "GS-232 rotator";

    public string Stop => "\rS\r";

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        await wire.WriteAsync(Stop, cancellation);
        await wire.DrainAsync(Quiet, cancellation);
    }

    public async Task GoAsync(Wire wire, double tiltDeg, double azimuthDeg, CancellationToken cancellation)
    {
        long elevation = settings.Tilt.ToSteps(tiltDeg, 1),
            azimuth = settings.Azimuth?.ToSteps(azimuthDeg, 1) ?? (long)Math.Round(azimuthDeg);
        if (elevation is < 0 or > 180 || azimuth is < 0 or > 450)
            throw new DeviceException(
                DeviceFault.Refused,
                Invariant($"it cannot go to elevation {elevation} and azimuth {azimuth}. Check offset_deg and sign")
            );
        await wire.WriteAsync(Invariant($"W{azimuth:000} {elevation:000}\r"), cancellation);
    }

    public async Task<(double TiltDeg, double AzimuthDeg)> LocateAsync(Wire wire, CancellationToken cancellation)
    {
        await wire.WriteAsync("C2\r", cancellation);
        string reply = await wire.ReadLineAsync(cancellation);

        // "?>" is a reply of its own, to an earlier line, and comes with or without a line ending.
        while (reply.Trim() == "?>")
            reply = await wire.ReadLineAsync(cancellation);
        Match position = Position().Match(reply);
        if (!position.Success)
            throw new DeviceException(DeviceFault.Garbled, $"{Wire.Quote(reply)} came where its position was expected");
        if (!position.Groups[2].Success)
            throw new DeviceException(
                DeviceFault.Refused,
                "it reports no elevation. Connect the tilt motor as its elevation axis"
            );
        return (
            int.Parse(position.Groups[2].Value, CultureInfo.InvariantCulture),
            int.Parse(position.Groups[1].Value, CultureInfo.InvariantCulture)
        );
    }

    [GeneratedRegex(@"^(?:\?>|\s)*(?:AZ ?= ?|\+)([0-9]{3,4})\s*(?:(?:EL ?= ?|\+)([0-9]{3,4}))?\s*$")]
    private static partial Regex Position();
}
