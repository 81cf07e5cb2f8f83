using System.Security.Cryptography;
using System.Text;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>A password that does not show when the settings that hold it are printed.</summary>
public sealed class Secret(string value)
{
    public string Reveal() => value;

    /// <summary>Takes the same time however much of a guess is right.</summary>
    public bool Matches(string? guess) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(value), Encoding.UTF8.GetBytes(guess ?? ""));

    public override string ToString() => "(secret)";
}
