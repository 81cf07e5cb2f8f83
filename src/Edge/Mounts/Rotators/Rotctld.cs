using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Mounts.Rotators;

/// <summary>Any rotator that Hamlib drives, through its network daemon.</summary>
internal sealed class Rotctld : IRotatorProtocol
{
    public string Name => "rotctld rotator";

    public string Stop => "S\n";

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation) =>
        Require(await wire.QueryAsync("S", cancellation));

    public async Task GoAsync(Wire wire, double tiltDeg, double azimuthDeg, CancellationToken cancellation) =>
        Require(await wire.QueryAsync(Invariant($"P {azimuthDeg:0.00} {tiltDeg:0.00}"), cancellation));

    public async Task<(double TiltDeg, double AzimuthDeg)> LocateAsync(Wire wire, CancellationToken cancellation)
    {
        string azimuth = await wire.QueryAsync("p", cancellation);
        if (azimuth.StartsWith("RPRT", StringComparison.Ordinal))
            Require(azimuth);
        return (Replies.Number(await wire.ReadLineAsync(cancellation)), Replies.Number(azimuth));
    }

    private static void Require(string reply)
    {
        if (reply == "RPRT 0")
            return;
        throw reply switch
        {
            "RPRT -1" or "RPRT -21" => new DeviceException(
                DeviceFault.Refused,
                "the angle is outside Hamlib's range. Check offset_deg and sign, or its min_el and max_el"
            ),
            "RPRT -5" or "RPRT -6" => new DeviceException(DeviceFault.TimedOut, "rotctld runs, but its rotator does not answer"),
            _ => Replies.Garbled($"it answered {Wire.Quote(reply)}"),
        };
    }
}
