namespace SnowRadar.Edge.Mounts;

/// <summary>The motors of a mount, in their own degrees. However a call ends, nothing is left moving.</summary>
internal interface IPositioner : IDisposable
{
    Task<string> CheckAsync(CancellationToken cancellation);

    Task MoveAsync(double tiltDeg, double? azimuthDeg, CancellationToken cancellation);

    /// <summary>Passes on what the inclinometer says of the last move.</summary>
    void JudgeTilt(bool isRight) { }

    /// <returns>False if the angles since the last call may have been wrong.</returns>
    bool Confirm(CancellationToken cancellation) => true;

    /// <summary>Takes the current off the motors, where they can do without it.</summary>
    /// <returns>What is wrong with each pin that could not be set.</returns>
    IReadOnlyList<string> Rest() => [];
}
