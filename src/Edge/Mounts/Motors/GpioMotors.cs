using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts.Motors;

/// <summary>The motors on the computer's own pins: a stepper or an actuator for tilt, a stepper for azimuth, or none.</summary>
internal sealed class GpioMotors(MountSettings settings, Inclinometer? inclinometer, IHardware hardware, TimeProvider time)
    : IPositioner
{
    private readonly Stepper? _tilt = settings.Tilt.Stepper is null
        ? null
        : new("tilt", settings.Tilt, settings.ToleranceDeg, hardware);
    private readonly Stepper? _azimuth = settings.Azimuth is null
        ? null
        : new("azimuth", settings.Azimuth, settings.ToleranceDeg, hardware);
    private readonly Actuator? _actuator = settings.Tilt.Actuator is null
        ? null
        : new(settings.Tilt, inclinometer!, hardware, time);

    public Task<string> CheckAsync(CancellationToken cancellation) =>
        Task.FromResult($"{_tilt?.Check() ?? _actuator?.Check() ?? "The tilt is fixed."} {_azimuth?.Check()}".TrimEnd());

    public async Task MoveAsync(double tiltDeg, double? azimuthDeg, CancellationToken cancellation)
    {
        _tilt?.MoveTo(tiltDeg, cancellation);
        if (_actuator is not null)
            await _actuator.MoveToAsync(tiltDeg, cancellation);
        if (azimuthDeg is { } azimuth)
            _azimuth!.MoveTo(azimuth, cancellation);
    }

    public void JudgeTilt(bool isRight) => _tilt?.Judge(isRight);

    public bool Confirm(CancellationToken cancellation) =>
        (_tilt?.Confirm(cancellation) ?? true) & (_azimuth?.Confirm(cancellation) ?? true);

    public IReadOnlyList<string> Rest() =>
        [.. new[] { _actuator?.Rest(), _tilt?.Rest(), _azimuth?.Rest() }.SelectMany(faults => faults ?? []).OfType<string>()];

    public void Dispose() => Rest();
}
