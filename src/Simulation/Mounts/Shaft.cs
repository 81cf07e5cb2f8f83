namespace SnowRadar.Simulation.Mounts;

/// <summary>Where one axis really is, in its controller's degrees. It turns at a steady speed towards its target.</summary>
public sealed class Shaft(TimeProvider time, double startDeg, double speedDegPerS)
{
    private readonly Lock _lock = new();
    private double _angleDeg = startDeg,
        _targetDeg = startDeg;
    private long _movedAt = time.GetTimestamp();

    public double AngleDeg => Update(() => { });

    public bool IsDriven => AngleDeg != _targetDeg;

    /// <summary>The extremes that it has ever reached.</summary>
    public (double LeastDeg, double MostDeg) Travel { get; private set; } = (startDeg, startDeg);

    /// <summary>Frozen fast: it ignores its motor.</summary>
    public bool IsJammed
    {
        get;
        set => Update(() => field = value);
    }

    public void GoTo(double targetDeg) => Update(() => _targetDeg = targetDeg);

    public void Stop() => Update(() => _targetDeg = _angleDeg);

    /// <summary>Turns at once, as by a step or a gust.</summary>
    public void Nudge(double byDeg) => Update(() => _targetDeg = _angleDeg += IsJammed ? 0 : byDeg);

    private double Update(Action change)
    {
        lock (_lock)
        {
            double reachDeg = IsJammed ? 0 : speedDegPerS * time.GetElapsedTime(_movedAt).TotalSeconds;
            _movedAt = time.GetTimestamp();
            _angleDeg = Math.Clamp(_targetDeg, _angleDeg - reachDeg, _angleDeg + reachDeg);
            change();
            Travel = (Math.Min(Travel.LeastDeg, _angleDeg), Math.Max(Travel.MostDeg, _angleDeg));
            return _angleDeg;
        }
    }
}
