using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Mounts.Rotators;

/// <summary>
/// Drives a controller that answers before it has arrived: send it off, then watch until it stands at the target.
/// </summary>
internal sealed class Rotator(IRotatorProtocol protocol, MountSettings settings, IHardware hardware, TimeProvider time)
    : IPositioner
{
    private const double LeastProgressDeg = 0.2,
        StillDeg = 0.02;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200),
        StallTime = TimeSpan.FromSeconds(5);

    private readonly DeviceLink _link = new($"The {protocol.Name}", settings.Link!, hardware, time, protocol.PrepareAsync);

    public async Task<string> CheckAsync(CancellationToken cancellation)
    {
        (double tiltDeg, double azimuthDeg) = await _link.RunAsync(protocol.LocateAsync, cancellation);
        var pointing = new Pointing(settings.Tilt.FromDevice(tiltDeg), settings.Azimuth?.FromDevice(azimuthDeg));
        return Invariant($"The {protocol.Name} stands at {pointing}.");
    }

    public async Task MoveAsync(double tiltDeg, double? azimuthDeg, CancellationToken cancellation)
    {
        try
        {
            await _link.RunAsync((wire, token) => TravelAsync(wire, tiltDeg, azimuthDeg, token), cancellation);
        }
        catch (Exception failure) when (failure is DeviceException or OperationCanceledException)
        {
            await _link.TrySendAsync(protocol.Stop);
            throw;
        }
    }

    public void Dispose() => _link.Dispose();

    private async Task TravelAsync(Wire wire, double tiltDeg, double? wantedAzimuthDeg, CancellationToken cancellation)
    {
        await protocol.HomeAsync(wire, cancellation);
        wire.Allow(DeviceLink.ReplyTime);
        (double TiltDeg, double AzimuthDeg) last = await protocol.LocateAsync(wire, cancellation);

        // These protocols always name both axes. The one that is to stay must be told where it is, so that is read twice.
        if (
            wantedAzimuthDeg is null
            && Math.Abs((await protocol.LocateAsync(wire, cancellation)).AzimuthDeg - last.AzimuthDeg) > settings.ToleranceDeg
        )
            throw new DeviceException(DeviceFault.Garbled, "its azimuth reads differently each time");
        double azimuthDeg = wantedAzimuthDeg ?? last.AzimuthDeg;
        double Distance((double TiltDeg, double AzimuthDeg) from, double toTiltDeg, double toAzimuthDeg) =>
            Math.Max(Math.Abs(from.TiltDeg - toTiltDeg), Math.Abs(from.AzimuthDeg - toAzimuthDeg));

        await protocol.GoAsync(wire, tiltDeg, azimuthDeg, cancellation);
        (double bestDeg, long bestAt) = (double.MaxValue, time.GetTimestamp());
        while (true)
        {
            await Task.Delay(Poll, time, cancellation);
            wire.Allow(DeviceLink.ReplyTime);
            (double TiltDeg, double AzimuthDeg) now = await protocol.LocateAsync(wire, cancellation);
            if (
                Distance(now, tiltDeg, azimuthDeg) <= settings.ToleranceDeg
                && Distance(now, last.TiltDeg, last.AzimuthDeg) <= StillDeg
            )
                return;

            // An axis that the controller never reads stays at 0, and shows here as a stall.
            double leftDeg = Math.Abs(now.TiltDeg - tiltDeg) + Math.Abs(now.AzimuthDeg - azimuthDeg);
            if (leftDeg < bestDeg - LeastProgressDeg)
                (bestDeg, bestAt) = (leftDeg, time.GetTimestamp());
            if (time.GetElapsedTime(bestAt) > StallTime)
                throw new DeviceException(
                    DeviceFault.Stalled,
                    Invariant(
                        $"The {protocol.Name} stopped {leftDeg:0.#}° short. Check for ice, its power and its position sensors."
                    )
                );
            last = now;
        }
    }
}
