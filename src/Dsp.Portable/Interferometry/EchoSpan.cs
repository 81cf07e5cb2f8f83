using SnowRadar.Dsp.Backscatter;

namespace SnowRadar.Dsp.Interferometry;

/// <summary>Where a measured band has its echo. It is a copy, so it outlasts the next look.</summary>
/// <param name="band">As it was measured.</param>
public readonly struct EchoSpan(BandResult band)
{
    internal double StartM { get; } = band.GateStartM;

    internal double GroundStartM { get; } = band.GroundStartM;

    internal double StopM { get; } = band.GateStopM;

    internal double Looks { get; } = band.Looks;
}
