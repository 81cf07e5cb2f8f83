using SnowRadar.Edge.Mounts;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>What all the radars of one bench look at, and where their mount really points.</summary>
public sealed class Site(TimeProvider time, int seed)
{
    // A mount that comes back to within this angle sees the same spot.
    private const double SameSpotDeg = 0.5;
    private const int MostSpots = 4096;

    private readonly Queue<(double IncidenceDeg, double AzimuthDeg)> _spots = [];

    public TimeProvider Time => time;

    public int Seed { get; } = seed;

    public Func<DateTimeOffset, Snow> Weather { get; set; } = _ => new Snow();

    public Func<Pointing> TruePointing { get; set; } = () => new Pointing(40);

    /// <summary>Whether each radar's calibration target is up. Unless a crew has placed it, it stands on boresight.</summary>
    public bool HasTarget { get; set; }

    public TargetFaults TargetFaults { get; set; } = new();

    /// <summary>Where a fixed reflector stands, if there is one.</summary>
    public Pointing? Reflector { get; set; }

    /// <summary>For a truck: how long it takes to move on to fresh snow. Null stands still.</summary>
    public TimeSpan? DrivingTime { get; set; }

    public Snow Snow => Weather(time.GetUtcNow()) is var snow && Stand is { } stand ? snow with { SeenFrom = stand } : snow;

    /// <summary>Where the antenna pointed when a crew put the target up, and the range that they were asked for.</summary>
    internal (Pointing Towards, double? RangeM)? TargetPlace { get; set; }

    internal int NoiseSeed { get; init; } = seed;

    internal Stand? Stand { get; init; }

    /// <summary>Each value is another field under the same snow, with speckle of its own.</summary>
    internal int Field { get; set; }

    /// <summary>
    /// The ground that a pointing lights. The antenna is taken to swing on an arm, so that spots have nothing in common
    /// even at nadir.
    /// </summary>
    internal Spot SpotAt(Pointing pointing)
    {
        long turn = DrivingTime is { } driving ? (long)(time.GetElapsedTime(0) / driving) : 0;
        (double incidenceDeg, double azimuthDeg) = MiddleNear(pointing.IncidenceDeg, pointing.AzimuthDeg ?? 0);
        Dice dice = new Dice(0)
            .For(Field)
            .For(turn)
            .For((long)Math.Round(10 * incidenceDeg))
            .For((long)Math.Round(10 * azimuthDeg));
        return new Spot((long)(dice.Uniform * long.MaxValue), incidenceDeg);
    }

    private (double IncidenceDeg, double AzimuthDeg) MiddleNear(double incidenceDeg, double azimuthDeg)
    {
        lock (_spots)
        {
            foreach ((double IncidenceDeg, double AzimuthDeg) spot in _spots)
            {
                if (
                    Math.Abs(spot.IncidenceDeg - incidenceDeg) < SameSpotDeg
                    && Math.Abs(spot.AzimuthDeg - azimuthDeg) < SameSpotDeg
                )
                    return spot;
            }
            if (_spots.Count == MostSpots)
                _spots.Dequeue();
            (double, double) middle = (Math.Round(incidenceDeg, 1), Math.Round(azimuthDeg, 1));
            _spots.Enqueue(middle);
            return middle;
        }
    }
}
