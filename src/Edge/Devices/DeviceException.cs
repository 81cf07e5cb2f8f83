namespace SnowRadar.Edge.Devices;

public enum DeviceFault
{
    Disconnected,
    TimedOut,
    Garbled,
    Refused,
    Stalled,
    AtLimit,
    NotHomed,
}

/// <summary>A fault in the field, as opposed to a mistake in the program. The node reports it and carries on.</summary>
/// <param name="fault">The kind of fault, which decides how to recover.</param>
/// <param name="message">What went wrong and what to check, in plain words.</param>
/// <param name="inner">The error behind it, if any.</param>
public sealed class DeviceException(DeviceFault fault, string message, Exception? inner = null) : Exception(message, inner)
{
    public DeviceFault Fault { get; } = fault;
}
