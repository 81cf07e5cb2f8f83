namespace SnowRadar.Edge.Devices;

/// <summary>Anything that the node drives or reads. One caller at a time.</summary>
/// <remarks>
/// Creating a device touches no hardware: it connects on first use and again after a fault. Every call ends by its own
/// deadline, and fails only with <see cref="DeviceException"/> or by cancellation.
/// </remarks>
public interface IDevice : IAsyncDisposable
{
    /// <summary>The name in events and error counts.</summary>
    string Name { get; }

    /// <summary>Tries the device without moving anything.</summary>
    /// <returns>What answered, in plain words.</returns>
    Task<string> CheckAsync(CancellationToken cancellation);

    /// <summary>Puts each of its pins in its safe state at once, whatever an earlier program left there. Never throws.</summary>
    /// <returns>What is wrong with each pin that could not be set.</returns>
    IReadOnlyList<string> MakeSafe() => [];
}
