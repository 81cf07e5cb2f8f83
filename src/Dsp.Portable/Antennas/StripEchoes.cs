namespace SnowRadar.Dsp.Antennas;

/// <summary>What <see cref="Footprint.Spread"/> gives, strip by strip.</summary>
internal sealed class StripEchoes
{
    public float[] RangesM { get; } = new float[Footprint.Strips];

    public float[] WidthsM { get; } = new float[Footprint.Strips];

    public float[] Shares { get; } = new float[Footprint.Strips];
}
