namespace SnowRadar.Telemetry.Mqtt;

/// <summary>Where a broker listens.</summary>
public sealed record BrokerAddress(string Host, int Port, bool UsesTls = false)
{
    /// <summary>Where a station on the same machine listens unless told otherwise.</summary>
    public static BrokerAddress Local { get; } = new("127.0.0.1", 1883);

    /// <summary>Reads <c>mqtt://HOST[:PORT]</c>, <c>mqtts://HOST[:PORT]</c> or <c>HOST[:PORT]</c>.</summary>
    /// <exception cref="FormatException">The message never repeats the text, which may hold a password.</exception>
    public static BrokerAddress Parse(string text)
    {
        if (text.Contains('@', StringComparison.Ordinal))
        {
            throw new FormatException(
                "A broker's address must not hold a login. Set username, and password_file or password_env, under [mqtt]."
            );
        }

        string url = text.Contains("://", StringComparison.Ordinal) ? text.Trim() : $"mqtt://{text.Trim()}";
        if (
            !Uri.TryCreate(url, UriKind.Absolute, out Uri? uri)
            || uri is not { Scheme: "mqtt" or "tcp" or "mqtts" or "ssl", Host.Length: > 0, Port: not 0, PathAndQuery: "/" }
        )
        {
            throw new FormatException("A broker's address looks like mqtt://HOST:1883 or, with TLS, mqtts://HOST:8883.");
        }

        bool usesTls = uri.Scheme is "mqtts" or "ssl";
        return new BrokerAddress(
            uri.IdnHost,
            uri.Port > 0 ? uri.Port
                : usesTls ? 8883
                : 1883,
            usesTls
        );
    }

    public override string ToString() =>
        $"{(UsesTls ? "mqtts" : "mqtt")}://{(Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host)}:{Port}";
}
