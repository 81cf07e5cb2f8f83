using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Devices;

/// <summary>Something that a driver did by itself, and that its user should know of although no call failed.</summary>
/// <param name="Kind">The kind of event that a node makes of it.</param>
public sealed record DeviceNews(string Device, Severity Severity, string Kind, string Message);
