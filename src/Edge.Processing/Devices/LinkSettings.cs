namespace SnowRadar.Edge.Devices;

/// <summary>Where a device is plugged in.</summary>
public abstract record LinkSettings
{
    /// <summary>What to look at when the device does not answer.</summary>
    internal abstract string Advice { get; }
}

public sealed record SerialLink(string Path, int Baud) : LinkSettings
{
    internal override string Advice => $"Check its power and cable, and that {Path} is the right port.";

    public override string ToString() => Path;
}

public sealed record TcpLink(string Host, int Port) : LinkSettings
{
    internal override string Advice => $"Check its power and network cable, and that its server is listening on port {Port}.";

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
