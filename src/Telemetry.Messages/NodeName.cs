using System.Diagnostics.CodeAnalysis;

namespace SnowRadar.Telemetry.Messages;

/// <summary>A node's name is a topic level, a broker login and part of file names, so it is kept to plain characters.</summary>
public static class NodeName
{
    /// <summary>The login that alone may send commands and acknowledgements.</summary>
    public const string Station = "station";

    /// <summary>The login for dashboards, which only read.</summary>
    public const string Viewer = "viewer";

    public const string Rule = "1 to 64 of the characters A-Z, a-z, 0-9, '-' and '_', and neither 'station' nor 'viewer'";

    public static bool IsValid([NotNullWhen(true)] string? name) =>
        name is { Length: >= 1 and <= 64 } and not (Station or Viewer)
        && name.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_');
}
