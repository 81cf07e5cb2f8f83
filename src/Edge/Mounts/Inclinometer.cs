using System.Numerics;
using Iot.Device.Lis3DhAccelerometer;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts;

/// <summary>The antenna's incidence, from the direction of gravity in a LIS3DH accelerometer.</summary>
internal sealed class Inclinometer(InclinometerSettings settings, IHardware hardware, TimeProvider time) : IDisposable
{
    private const int Samples = 3;

    // The binding takes 1024 counts for 1 g, and the chip gives 1000.
    private const float BindingScale = 1.024f;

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

    /// <summary>Null takes the chip's axes as they come, which can be some degrees out.</summary>
    public AxisErrors? Errors { get; set; }

    public async Task<double> ReadAsync(CancellationToken cancellation) =>
        ToIncidenceDeg((Errors ?? AxisErrors.None).AngleDeg(await FeelAsync(Samples, cancellation)));

    /// <summary>The mean of some samples, as the chip gives them.</summary>
    public async Task<Gravity> FeelAsync(int samples, CancellationToken cancellation)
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
        for (int sample = 0; sample < samples; sample++)
        {
            if (sample > 0)
                await Task.Delay(SampleTime, time, cancellation);
            gravity += _chip.Use(chip => chip.Acceleration) * (BindingScale / samples);
        }

        // A chip that has lost power comes back asleep, and reads zero.
        if (double.Hypot(gravity.X, gravity.Z) is < 0.75 or > 1.25)
            throw new DeviceException(
                DeviceFault.Garbled,
                "The inclinometer does not feel gravity in its X-Z plane. Mount it with Y along the tilt axis."
            );
        _isRunning = true;
        return new Gravity(gravity.X, gravity.Z);
    }

    public void Dispose() => _chip.Dispose();

    private double ToIncidenceDeg(double chipDeg) =>
        90 + Math.IEEERemainder(settings.OffsetDeg + settings.Sign * chipDeg - 90, 360);
}
