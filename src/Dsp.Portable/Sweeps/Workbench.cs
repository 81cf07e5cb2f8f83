namespace SnowRadar.Dsp.Sweeps;

/// <summary>What the stages of one chain share, so that memory is not spent twice. Scratch holds nothing between calls.</summary>
internal sealed class Workbench(Kernels kernels, int scratchLength)
{
    private readonly Fft?[] _ffts = new Fft?[32];

    public Kernels Kernels { get; } = kernels;

    public float[] Scratch { get; } = new float[scratchLength];

    /// <summary>The smallest transform that holds the points. Allocates, so call it at set-up.</summary>
    public Fft FftFor(int points)
    {
        int size = Fft.SizeFor(points),
            order = 0;
        while (1 << order < size)
            order++;
        return _ffts[order] ??= Kernels.CreateFft(size);
    }
}
