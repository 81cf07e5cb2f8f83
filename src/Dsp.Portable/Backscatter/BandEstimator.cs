using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Layers;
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
    SurfaceFinder surface,
    DepthResponse response,
    Workbench bench
)
{
    private const double LowSnr = 10;
    private const double FewLooks = 10;

    // Rounding alone leaves this much of identical sweeps when their mean is subtracted.
    private const double RoundingShare = 1e-9;

    // More of the echo than this from straight below is too much to take out with confidence.
    private const double MostMirrorShare = 0.3;

    private readonly ChannelEstimator _channels = new(gate, surface, response);
    private readonly ExtinctionFit _extinction = new(gate, response, setup.SnowIndex);

    /// <summary>How many of the spots were independent in the last band.</summary>
    public double IndependentSpots { get; private set; }

    /// <param name="plan">The band.</param>
    /// <param name="spots">The look's spots.</param>
    /// <param name="profiles">Each channel's power, summed over the spots.</param>
    /// <param name="needsReciprocity">Whether the calibration left the cross-polar gains' ratio open.</param>
    /// <param name="isDeep">Whether the gate holds an echo from beyond the ground's.</param>
    /// <param name="result">Has the doubts that need no sums.</param>
    public void Estimate(
        BandPlan plan,
        KeptSpots spots,
        RangeProfile[] profiles,
        bool needsReciprocity,
        bool isDeep,
        BandResult result
    )
    {
        averager.CountLooks(spots, profiles[setup.Primary], out double independentSpots, out double cells);
        IndependentSpots = independentSpots;
        result.Looks = independentSpots * cells;
        result.Doubt(Doubts.FewLooks, result.Looks < FewLooks);
        bool isFrozen = spots.SubtractsMean && JudgeMean(plan, spots, cells, result),
            isWhole = (result.Doubts & Doubts.GateTruncated) == 0;
        bool isModelled = setup.TrackSurface && isWhole && !isDeep && !surface.IsSquare;

        Covariance products = averager.Products;
        double low = GammaDistribution.Low(result.Looks),
            high = GammaDistribution.High(result.Looks);
        result.HasExtinction = false;
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            ChannelResult channel = result[p];
            channel.Clear();
            RangeProfile power = profiles[p];
            if (power == null)
                continue;
            double noise = power.NoiseFloor(gate.Bins, power.Bins - gate.Bins, bench.Scratch);
            double gatedNoise = noise * gate.Bins,
                total = products[p, p].Re,
                signal = Elementary.Max(0, total - gatedNoise);
            bool isSeen = !isFrozen && signal > gatedNoise * NoiseMargin(power, spots);
            result.Doubt(isSeen ? Doubts.LowSnr : Doubts.BelowNoise, !isSeen || signal < LowSnr * gatedNoise);
            surface.Aim(plan.Band.CentreHz, p);
            if (isSeen)
            {
                _channels.Estimate(p, power, noise, signal, spots, isModelled, channel);
                channel.Sigma0Far *= isWhole ? 1 : 0;
                channel.Snr = Elementary.Ratio(signal, gatedNoise);
                _channels.Bound((total / high - gatedNoise) / signal, (total / low - gatedNoise) / signal, power, channel);
                result.Doubt(Doubts.NadirInBeam, _channels.MirrorShare > MostMirrorShare);
            }

            result.Sigma0PerPower[p] = isSeen
                ? channel.Sigma0 / signal
                : _channels.SurfaceSigma0PerPower(power.CellM) / spots.Freedom;
            products[p, p] = new ComplexNumber(signal, 0);
            products.Scale(p, new ComplexNumber(Elementary.Sqrt(result.Sigma0PerPower[p] / (4 * Elementary.Pi)), 0));
            if (p != setup.Primary || !isSeen)
                continue;
            result.Doubt(
                Doubts.ClutterInGate,
                !spots.SubtractsMean && SkyAddsEcho(plan, spots, signal / spots.Count, gatedNoise / spots.Count)
            );
            FitExtinction(power, noise, isDeep, result);
        }

        result.CrossBalance = needsReciprocity ? CrossPolarBalance.Impose(products, result) : default;
        bool hasCrossPolar = result[Sweep.Vh].Sigma0 + result[Sweep.Hv].Sigma0 > 0;
        result.Doubt(Doubts.CrossPolUncalibrated, needsReciprocity && hasCrossPolar && result.CrossBalance.Power == 0);
        result.Mueller.SetFrom(products);
    }

    /// <summary>The volume is alone between the surface's echo and the ground's, or beyond both where there is no ground.</summary>
    private void FitExtinction(RangeProfile power, double noise, bool isDeep, BandResult result)
    {
        View view = surface.View;
        double depthM = Elementary.Max(0, surface.Depth.ValueM),
            airM = view.HeightM - surface.Depth.ValueM;
        double startM = isDeep ? view.GroundFarEdgeM(surface.Depth.ValueM) : view.Footprint.FarEdgeM(airM, 0),
            stopM = isDeep ? gate.StopM : view.Footprint.NearEdgeM(airM, depthM) - 2 * view.GroundErrorM(depthM);
        result.HasExtinction = _extinction.TryFit(power, noise, IndependentSpots, startM, stopM, out double extinctionPerM);
        result.ExtinctionPerM = extinctionPerM;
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
