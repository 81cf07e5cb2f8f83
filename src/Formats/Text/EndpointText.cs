using System.Net;
using static System.FormattableString;

namespace SnowRadar.Formats.Text;

/// <summary>An address to listen on, as settings and flags give it.</summary>
public static class EndpointText
{
    public const string Rule = "an IP address and a port, such as 127.0.0.1:8080";

    /// <returns>Null unless the text keeps to <see cref="Rule"/>.</returns>
    public static IPEndPoint? Parse(string text) =>
        IPEndPoint.TryParse(text.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase), out IPEndPoint? endpoint)
        && text.EndsWith(Invariant($":{endpoint.Port}"), StringComparison.Ordinal)
            ? endpoint
            : null;
}
