using SnowRadar.Edge.Mounts;

namespace SnowRadar.Simulation.Scenes;

/// <summary>What all the radars of one bench look at, and where their mount really points.</summary>
public sealed class Site(TimeProvider time, int seed)
{
    private (Pointing Pointing, long Turn) _last;
    private int _visit;

    public TimeProvider Time => time;

    public int Seed => seed;

    public Func<DateTimeOffset, Snow> Weather { get; set; } = _ => new Snow();

    public Func<Pointing> TruePointing { get; set; } = () => new Pointing(40);

    /// <summary>Whether each radar's calibration target stands on its boresight.</summary>
    public bool HasTarget { get; set; }

    /// <summary>Where a fixed reflector stands, if there is one.</summary>
    public Pointing? Reflector { get; set; }

    /// <summary>For a truck: how long it takes to move on to fresh snow. Null stands still.</summary>
    public TimeSpan? DrivingTime { get; set; }

    public Snow Snow => Weather(time.GetUtcNow());

    /// <summary>Numbers the spots. The speckle stays the same until the antenna really moves.</summary>
    internal int Visit(Pointing pointing)
    {
        long turn = DrivingTime is { } driving ? (long)(time.GetElapsedTime(0) / driving) : 0;
        if (_last != (pointing, turn))
            _visit++;
        _last = (pointing, turn);
        return _visit;
    }
}
