using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Polarimetry;

/// <summary>Gives the ratio of the two cross-polar gains where the target could not, from vh = hv in the scene.</summary>
internal sealed class Reciprocity(BandPlan span, Corrector corrector, Workbench bench)
{
    private const double MostSkewM = 3;
    private const double LeastPeakOverNoise = 30;

    private readonly Trace _product = new(span.Fft.Size);
    private readonly RangeProfile _skews = span.ProfileOver(new float[span.Fft.Size]);

    public static void Apply(Covariance products, ComplexNumber balance)
    {
        products.Scale(Sweep.Vh, balance);
        products.Scale(Sweep.Hv, ComplexNumber.One / balance);
    }

    /// <summary>Unequal cables put vh and hv at different ranges, which would carry one of them out of the gate.</summary>
    public void AlignRanges(KeptSpots spots)
    {
        int points = span.Band.Grid.Points;
        corrector.CrossSkewM = 0;
        corrector.PrepareAll(span, 0);
        _product.Clear(0, points);
        for (int spot = 0; spot < spots.Count; spot++)
        {
            Trace vh = corrector.Correct(Sweep.Vh, spots[spot], spots.Clutter),
                hv = corrector.Correct(Sweep.Hv, spots[spot], spots.Clutter);
            bench.Kernels.AddProduct(_product, vh, hv, 0, points);
        }

        // Products of calibrated samples are so small that their powers would underflow.
        double largest = 0;
        for (int i = 0; i < points; i++)
            largest = Elementary.Max(largest, _product[i].Power);
        double scale = Elementary.Ratio(1, Elementary.Sqrt(largest));
        for (int i = 0; i < points; i++)
            _product[i] *= scale;

        span.Fft.ToRange(_product, points);
        _skews.Reset(0);
        bench.Kernels.AddPower(_skews.Powers, _product, 1, _skews.Bins);
        int reach = Elementary.Min(_skews.BinAt(MostSkewM), _skews.Bins / 4),
            peak = _skews.StrongestBin(-reach, reach);
        if (_skews[peak] > LeastPeakOverNoise * _skews.NoiseFloor(0, _skews.Bins, bench.Scratch))
            corrector.CrossSkewM = _skews.EchoAt(peak).RangeM;
    }
}
