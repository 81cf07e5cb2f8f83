namespace SnowRadar.Dsp.Backscatter;

/// <summary>
/// One polarisation of one band. All values are linear power ratios, and 0 stands for one that was not measured.
/// </summary>
public sealed class ChannelResult
{
    internal ChannelResult() { }

    /// <summary>The backscattering coefficient, with the noise taken out.</summary>
    public double Sigma0 { get; internal set; }

    /// <summary>The lower end of the 90% interval; 0 where the interval reaches down into the noise.</summary>
    public double Sigma0Low { get; internal set; }

    /// <summary>The upper end of the 90% interval.</summary>
    public double Sigma0High { get; internal set; }

    /// <summary>What a distant radar would see of the same snow.</summary>
    public double Sigma0Far { get; internal set; }

    /// <summary>The lower end of the 90% interval of <see cref="Sigma0Far"/>.</summary>
    public double Sigma0FarLow { get; internal set; }

    /// <summary>The upper end of that interval.</summary>
    public double Sigma0FarHigh { get; internal set; }

    /// <summary>The snow's part of <see cref="Sigma0Far"/>, where range tells it from the ground's.</summary>
    public double Sigma0Snow { get; internal set; }

    /// <summary>The ground's part of <see cref="Sigma0Far"/>, as seen through the snow.</summary>
    public double Sigma0Ground { get; internal set; }

    /// <summary>The gated echo over the gated noise.</summary>
    public double Snr { get; internal set; }

    internal void Scale(double gain)
    {
        Sigma0 *= gain;
        Sigma0Low *= gain;
        Sigma0High *= gain;
        Sigma0Far *= gain;
        Sigma0FarLow *= gain;
        Sigma0FarHigh *= gain;
        Sigma0Snow *= gain;
        Sigma0Ground *= gain;
    }

    internal void Clear() =>
        Sigma0 = Sigma0Low = Sigma0High = Sigma0Far = Sigma0FarLow = Sigma0FarHigh = Sigma0Snow = Sigma0Ground = Snr = 0;
}
