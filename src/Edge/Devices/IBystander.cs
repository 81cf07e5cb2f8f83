namespace SnowRadar.Edge.Devices;

/// <summary>Whoever waits for a device, and has other duties meanwhile. It is called on the waiter's own flow.</summary>
internal interface IBystander
{
    /// <summary>Called every few seconds while the device starts. It may use other devices.</summary>
    Task WhileBootingAsync(CancellationToken cancellation);

    /// <summary>Called before each try of an exchange. It throws to give the exchange up.</summary>
    Task BeforeExchangeAsync(CancellationToken cancellation);
}
