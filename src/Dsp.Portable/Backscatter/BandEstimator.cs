using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Uncertainty;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Turns a band's sums into σ⁰ with its interval, the Mueller matrix and the response with depth.</summary>
internal sealed class BandEstimator(
    ScatterometerSetup setup,
    BandAverager averager,
    GatePlacement gate,
    Footprint footprint,
    Workbench bench,
    float[] shares
)
{
    private const double LowSnr = 10;
    private const double FewLooks = 10;

    // Rounding alone leaves this much of identical sweeps when their mean is subtracted.
    private const double RoundingShare = 1e-9;

    private readonly DepthResponse _depth = new(setup, gate, footprint, shares.Length);

    /// <summary>Starts a band's result with its gate, and with how much of the footprint that lets through.</summary>
    public void Begin(RangeProfile axis, BandResult result)
    {
        axis.Reset(gate.StartM);
        footprint.Render(gate.SurfaceM, axis, 0, gate.Bins, shares);
        result.Doubts = Doubts.None;
        result.GateStartM = gate.StartM;
        result.GateStopM = gate.StopM;
        result.GatedShare = 0;
        for (int bin = 0; bin < gate.Bins; bin++)
            result.GatedShare += shares[bin];
        _depth.Begin(axis, shares);
    }

    public void Estimate(BandPlan plan, KeptSpots spots, RangeProfile[] profiles, bool needsReciprocity, BandResult result)
    {
        averager.CountLooks(spots, profiles[setup.Primary], out double independentSpots, out double cells);
        result.Looks = independentSpots * cells;
        result.Doubt(Doubts.FewLooks, result.Looks < FewLooks);
        bool isFrozen = spots.SubtractsMean && JudgeMean(plan, spots, cells, result);

        Covariance products = averager.Products;
        double toSigma0 = setup.Antenna.Spreading(gate.SurfaceM) * footprint.CosIncidence / spots.Freedom;
        double low = GammaDistribution.Low(result.Looks),
            high = GammaDistribution.High(result.Looks);
        result.HasExtinction = false;
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            ChannelResult channel = result[p];
            channel.Clear();
            if (profiles[p] == null)
                continue;
            double noise = profiles[p].NoiseFloor(gate.Bins, profiles[p].Bins - gate.Bins, bench.Scratch);
            double gatedNoise = noise * gate.Bins,
                total = products[p, p].Re,
                signal = Elementary.Max(0, total - gatedNoise);
            products[p, p] = new ComplexNumber(signal, 0);
            products.Scale(p, new ComplexNumber(Elementary.Sqrt(toSigma0 / (4 * Elementary.Pi * result.GatedShare)), 0));
            bool isSeen = !isFrozen && signal > gatedNoise * NoiseMargin(profiles[p], spots);
            result.Doubt(isSeen ? Doubts.LowSnr : Doubts.BelowNoise, !isSeen || signal < LowSnr * gatedNoise);
            if (!isSeen)
                continue;

            channel.Sigma0 = signal / result.GatedShare;
            channel.Sigma0Low = Elementary.Max(0, total / high - gatedNoise) / result.GatedShare;
            channel.Sigma0High = (total / low - gatedNoise) / result.GatedShare;
            channel.Sigma0Far = (result.Doubts & Doubts.GateTruncated) == 0 ? _depth.FarPower(profiles[p], noise) : 0;
            channel.Snr = Elementary.Ratio(signal, gatedNoise);
            channel.Scale(toSigma0);
            if (p != setup.Primary)
                continue;
            result.Doubt(
                Doubts.ClutterInGate,
                !spots.SubtractsMean && SkyAddsEcho(plan, spots, signal / spots.Count, gatedNoise / spots.Count)
            );
            result.HasExtinction = _depth.TryFitExtinction(profiles[p], noise, independentSpots, out double extinctionPerM);
            result.ExtinctionPerM = extinctionPerM;
        }

        result.CrossBalance = needsReciprocity ? CrossPolarBalance.Impose(products, result) : default;
        bool hasCrossPolar = result[Sweep.Vh].Sigma0 + result[Sweep.Hv].Sigma0 > 0;
        result.Doubt(Doubts.CrossPolUncalibrated, needsReciprocity && hasCrossPolar && result.CrossBalance.Power == 0);
        result.Mueller.SetFrom(products);
    }

    /// <summary>The excess over the noise estimate that noise alone reaches in about one look of a thousand.</summary>
    private double NoiseMargin(RangeProfile axis, KeptSpots spots)
    {
        double binsPerSample = 2 * axis.CellM / axis.BinM;
        double variance = (binsPerSample / gate.Bins + binsPerSample / (axis.Bins - gate.Bins)) / spots.NoiseSweeps;
        return 3 * Elementary.Sqrt(variance) + 3 * variance;
    }

    /// <summary>An echo that is in the sky sweep but not in the spots is added to them by the subtraction.</summary>
    private bool SkyAddsEcho(BandPlan plan, KeptSpots spots, double signal, double noise)
    {
        const double LeastShare = 0.15;
        double sky = averager.PowerOf(spots.Clutter, plan);
        return sky > LeastShare * signal + LowSnr * noise && averager.PowerOf(spots.FindMean(), plan) < sky / 2;
    }

    /// <summary>Speckle leaves 1/N of its power in the mean. Clearly more is an echo that was the same at every spot.</summary>
    /// <returns>Whether the sweeps were all the same.</returns>
    private bool JudgeMean(BandPlan plan, KeptSpots spots, double cells, BandResult result)
    {
        double mean = averager.PowerOf(spots.Clutter, plan),
            random = averager.Products[setup.Primary, setup.Primary].Re / spots.Freedom;
        double byChance = (1 + 3 / Elementary.Sqrt(cells) + 3 / cells) * (1 + 2 / Elementary.Sqrt(cells * spots.Freedom));
        result.Doubt(
            Doubts.CoherentEchoRemoved,
            mean > random * Elementary.Max(byChance / spots.Count, 0.05 + 1.0 / spots.Count)
        );
        return random < RoundingShare * mean;
    }
}
