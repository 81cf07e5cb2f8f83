using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts.Motors;
using SnowRadar.Edge.Mounts.Rotators;

namespace SnowRadar.Edge.Mounts;

/// <inheritdoc cref="IMount"/>
public sealed class Mount : IMount
{
    private readonly MountSettings _settings;
    private readonly TimeProvider _time;
    private readonly Inclinometer? _inclinometer;
    private readonly IPositioner _positioner;

    public Mount(MountSettings settings, IHardware hardware, TimeProvider time)
    {
        (_settings, _time) = (settings, time);
        _inclinometer = settings.Inclinometer is { } level ? new Inclinometer(level, hardware, time) : null;
        _positioner = RotatorKind.Of(settings.Driver) is { } kind
            ? new Rotator(kind.Create(settings), settings, hardware, time)
            : new GpioMotors(settings, _inclinometer, hardware, time);
    }

    public string Name => "mount";

    /// <summary>Whether it has an inclinometer, and can tilt it.</summary>
    internal bool CanFitInclinometer => _inclinometer is not null && _settings.Driver != MountDriver.Fixed;

    internal double ToleranceDeg => _settings.ToleranceDeg;

    internal AxisErrors? InclinometerErrors
    {
        get => _inclinometer?.Errors;
        set => _inclinometer!.Errors = value;
    }

    public IReadOnlyList<string> MakeSafe() => _positioner.Rest();

    public bool CanReach(Pointing pointing) => _settings.CanReach(pointing);

    public async Task<string> CheckAsync(CancellationToken cancellation) =>
        await _positioner.CheckAsync(cancellation)
        + (
            _inclinometer is null
                ? ""
                : FormattableString.Invariant($" The inclinometer reads {await _inclinometer.ReadAsync(cancellation):0.0}°.")
        );

    public async Task<Arrival> MoveToAsync(Pointing pointing, CancellationToken cancellation)
    {
        if (!CanReach(pointing))
            throw new DeviceException(
                DeviceFault.AtLimit,
                $"The mount will not go to {pointing}: it is outside the soft limits."
            );
        Arrival arrival = await TryMoveAsync(pointing, cancellation);

        // A stepper that has lost steps homes on the second try, which usually mends it.
        return arrival is { AngleInDoubt: true, MeasuredIncidenceDeg: not null }
            ? await TryMoveAsync(pointing, cancellation)
            : arrival;
    }

    public Task<bool> ConfirmAsync(CancellationToken cancellation)
    {
        try
        {
            return Task.FromResult(_positioner.Confirm(cancellation));
        }
        catch (DeviceException)
        {
            return Task.FromResult(false);
        }
    }

    public async Task ParkAsync(CancellationToken cancellation)
    {
        if (_settings.Park is not { } park)
            return;
        await MoveToAsync(park, cancellation);
        _positioner.Rest();
    }

    public ValueTask DisposeAsync()
    {
        _positioner.Dispose();
        _inclinometer?.Dispose();
        return ValueTask.CompletedTask;
    }

    internal Task<InclinometerFit> PassThroughTiltAsync(CancellationToken cancellation) =>
        new TiltPass(_settings, _positioner, _inclinometer!, _time).RunAsync(cancellation);

    private async Task<Arrival> TryMoveAsync(Pointing pointing, CancellationToken cancellation)
    {
        double? azimuthDeg = pointing.AzimuthDeg is { } azimuth ? _settings.Azimuth!.ToDevice(azimuth) : null;
        await _positioner.MoveAsync(_settings.Tilt.ToDevice(pointing.IncidenceDeg), azimuthDeg, cancellation);
        await Task.Delay(_settings.Settle, _time, cancellation);
        if (_inclinometer is null)
            return new Arrival(null, AngleInDoubt: false);
        try
        {
            double measuredDeg = await _inclinometer.ReadAsync(cancellation);
            bool isRight = Math.Abs(measuredDeg - pointing.IncidenceDeg) <= _settings.ToleranceDeg;
            _positioner.JudgeTilt(isRight);
            return new Arrival(measuredDeg, !isRight);
        }
        catch (DeviceException)
        {
            return new Arrival(null, AngleInDoubt: true);
        }
    }
}
