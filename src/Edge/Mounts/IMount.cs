using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts;

/// <param name="MeasuredIncidenceDeg">Null without a working inclinometer.</param>
/// <param name="AngleInDoubt">The inclinometer disagrees with the command, or is fitted and silent.</param>
public readonly record struct Arrival(double? MeasuredIncidenceDeg, bool AngleInDoubt);

/// <summary>Points the antennas, within the soft limits. A fault, cancellation and disposal all stop the motors.</summary>
public interface IMount : IDevice
{
    /// <summary>Whether the pointing lies within the soft limits and the mount's axes.</summary>
    bool CanReach(Pointing pointing);

    /// <summary>Returns once the antenna is still. Homes first after a start or an interrupted move.</summary>
    Task<Arrival> MoveToAsync(Pointing pointing, CancellationToken cancellation);

    /// <summary>
    /// Call after a look's last sweep. A stepper that nothing else has checked returns to its home switch, to see whether it
    /// lost steps. A fault on the way gives false.
    /// </summary>
    /// <returns>False if the angles since the last call are in doubt.</returns>
    Task<bool> ConfirmAsync(CancellationToken cancellation);

    /// <summary>Moves to the park position and lets the motors rest.</summary>
    Task ParkAsync(CancellationToken cancellation);
}
