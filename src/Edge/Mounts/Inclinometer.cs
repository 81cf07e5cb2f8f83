using System.Numerics;
using Iot.Device.Lis3DhAccelerometer;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts;

/// <summary>The antenna's incidence, from the direction of gravity in a LIS3DH accelerometer.</summary>
internal sealed class Inclinometer(InclinometerSettings settings, IHardware hardware, TimeProvider time) : IDisposable
{
    private const int Samples = 3;

    // At 100 samples a second, the chip needs seven of them after being set up.
    private static readonly TimeSpan SampleTime = TimeSpan.FromMilliseconds(10),
        StartTime = TimeSpan.FromMilliseconds(80);

    private readonly I2cChip<Lis3Dh> _chip = new(
        "The inclinometer",
        settings.Address,
        hardware,
        device => Lis3Dh.Create(device, DataRate.DataRate100Hz, OperatingMode.HighResolutionMode, AccelerationScale.Scale02G)
    );

    private bool _isRunning;

    public async Task<double> ReadAsync(CancellationToken cancellation)
    {
        bool wasRunning = _isRunning;
        _isRunning = false;
        if (!wasRunning)
        {
            _chip.Dispose();
            _chip.Use(chip => chip.Acceleration);
            await Task.Delay(StartTime, time, cancellation);
        }

        Vector3 gravity = default;
        for (int sample = 0; sample < Samples; sample++)
        {
            if (sample > 0)
                await Task.Delay(SampleTime, time, cancellation);
            gravity += _chip.Use(chip => chip.Acceleration) / Samples;
        }

        // A chip that has lost power comes back asleep, and reads zero.
        if (double.Hypot(gravity.X, gravity.Z) is < 0.75 or > 1.25)
            throw new DeviceException(
                DeviceFault.Garbled,
                "The inclinometer does not feel gravity in its X-Z plane. Mount it with Y along the tilt axis."
            );
        _isRunning = true;
        return 90
            + Math.IEEERemainder(
                settings.OffsetDeg + settings.Sign * double.RadiansToDegrees(Math.Atan2(gravity.X, gravity.Z)) - 90,
                360
            );
    }

    public void Dispose() => _chip.Dispose();
}
