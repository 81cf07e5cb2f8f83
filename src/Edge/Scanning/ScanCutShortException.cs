namespace SnowRadar.Edge.Scanning;

/// <summary>Leaves a step from inside a sweep, for a scan that must not go on. <see cref="ScanEngine"/> catches it.</summary>
internal sealed class ScanCutShortException : Exception;
