using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts.Rotators;

/// <summary>How to talk to a controller that moves by itself and can be asked where it is. Angles are its own.</summary>
internal interface IRotatorProtocol
{
    string Name { get; }

    /// <summary>Stops all motion. It is sent without waiting for an answer.</summary>
    string Stop { get; }

    /// <summary>Stops the motors and brings the link from any state to a known one.</summary>
    Task PrepareAsync(Wire wire, CancellationToken cancellation);

    /// <summary>Finds the reference, if the controller needs that after a start.</summary>
    Task HomeAsync(Wire wire, CancellationToken cancellation) => Task.CompletedTask;

    Task GoAsync(Wire wire, double tiltDeg, double azimuthDeg, CancellationToken cancellation);

    Task<(double TiltDeg, double AzimuthDeg)> LocateAsync(Wire wire, CancellationToken cancellation);
}
