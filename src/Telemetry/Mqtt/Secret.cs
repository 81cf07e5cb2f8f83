namespace SnowRadar.Telemetry.Mqtt;

/// <summary>A password that does not show when the settings that hold it are printed.</summary>
public sealed class Secret(string value)
{
    internal string Reveal() => value;

    public override string ToString() => "(secret)";
}
