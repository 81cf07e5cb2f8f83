namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>One element of an analyser's scattering matrix. Ports count from 1.</summary>
public readonly record struct SParameter(int ReceivePort, int TransmitPort)
{
    internal static readonly SParameter S11 = new(1, 1),
        S12 = new(1, 2),
        S21 = new(2, 1),
        S22 = new(2, 2);

    public override string ToString() => $"S{ReceivePort}{TransmitPort}";
}
