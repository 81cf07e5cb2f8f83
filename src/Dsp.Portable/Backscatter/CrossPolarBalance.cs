using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Brings a band's vh and hv to the same level and phase, as <see cref="Reciprocity"/> demands.</summary>
internal static class CrossPolarBalance
{
    /// <returns>The gain that makes vh equal to hv when vh is multiplied by it and hv divided; 0 if the scene cannot
    /// tell.</returns>
    public static ComplexNumber Impose(Covariance products, BandResult result)
    {
        if (result[Sweep.Vh].Sigma0 == 0 || result[Sweep.Hv].Sigma0 == 0)
            return default;
        double ratio = Elementary.Sqrt(result[Sweep.Hv].Sigma0 / result[Sweep.Vh].Sigma0);
        ComplexNumber gain =
            ComplexNumber.FromTurns(-products[Sweep.Vh, Sweep.Hv].PhaseRad / (4 * Elementary.Pi)) * Elementary.Sqrt(ratio);
        Reciprocity.Apply(products, gain);
        result[Sweep.Vh].Scale(ratio);
        result[Sweep.Hv].Scale(1 / ratio);
        return gain;
    }
}
