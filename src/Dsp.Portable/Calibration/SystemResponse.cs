using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>
/// What cables, analyser and antenna do to a scattering matrix S: they measure gain ∘ (X·S·X), X = [[1, C], [C, 1]].
/// </summary>
internal sealed class SystemResponse(FrequencyGrid grid, Channels channels)
{
    /// <summary>
    /// For each channel, at the time of calibration. It includes (1 − C²)², the determinant that undoing X leaves.
    /// </summary>
    public Trace[] Gains { get; } = Sweep.TracesFor(channels, grid.Points);

    /// <summary>C at each frequency. Only a radar with all four channels has it.</summary>
    public Trace Crosstalk { get; } = new(channels == Channels.All ? grid.Points : 0);

    public bool HasCrosstalk { get; set; }

    /// <summary>Sets each cross-polar trace to the geometric mean of the co-polar ones, or to the only one.</summary>
    public static void FillCrossPolar(Trace[] traces, int cross)
    {
        Trace vv = traces[Sweep.Vv] ?? traces[Sweep.Hh],
            hh = traces[Sweep.Hh] ?? vv;

        // A long cable turns each gain too fast for a continuous root, but not their ratio.
        ComplexNumber root = ComplexNumber.One;
        for (int i = 0; i < vv.Length; i++)
        {
            root = (hh[i] / vv[i]).RootNear(root);
            traces[cross][i] = vv[i] * root;
        }
    }
}
