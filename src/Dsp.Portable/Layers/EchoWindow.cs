using System;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Layers;

/// <summary>The stretch of a profile that is fitted: in few enough bins, free of noise, and scaled to a peak of 1.</summary>
internal sealed class EchoWindow
{
    public const int MostBins = 96;

    /// <summary>Sidelobes of the taper and errors of the calibration hide what is fainter than this.</summary>
    public const double LeastLevel = 1e-4;

    // The far skirt depends on the law of angle and on the pattern's edge, which are known least, so it counts for little.
    private const double TailShare = 0.03;

    // No model of a few layers follows real snow more closely than this many spots would show.
    private const double MostSpots = 50;

    private RangeProfile _profile = null!;
    private int _firstBin;
    private int _profileBins;

    /// <summary>The echo in each bin. Noise can make it negative.</summary>
    public float[] Signal { get; } = new float[MostBins];

    /// <summary>Added to both echo and model before they are compared, so that neither is trusted below it.</summary>
    public float[] Floor { get; } = new float[MostBins];

    public int Count { get; private set; }

    /// <summary>How many of the profile's bins make one of these.</summary>
    public int Merged { get; private set; }

    /// <summary>The share of the last bin that lies inside the stretch.</summary>
    public double LastShare => (double)(_profileBins - (Count - 1) * Merged) / Merged;

    public double CellM => _profile.CellM;

    public double BinM => _profile.BinM;

    public double StepM => Merged * BinM;

    /// <summary>The power, in the profile's units, that 1 stands for.</summary>
    public double Peak { get; private set; }

    /// <summary>The noise in one bin.</summary>
    public double Noise { get; private set; }

    /// <summary>The independent samples in each bin, over all spots.</summary>
    public double Samples { get; private set; }

    /// <summary>The deviance that speckle alone gives a right model.</summary>
    public double UsualDeviance { get; private set; }

    public double RangeM(double bin) => _profile.RangeM(_firstBin + (Merged - 1) / 2.0) + bin * StepM;

    public void Place(RangeProfile profile, int firstBin, int bins)
    {
        _profile = profile;
        _firstBin = firstBin;
        _profileBins = bins;
        Merged = (bins + MostBins - 1) / MostBins;
        Count = (bins + Merged - 1) / Merged;
    }

    /// <param name="noise">In one of the profile's bins.</param>
    /// <param name="spots">How many of the spots are independent.</param>
    /// <param name="noiseSweeps">How many sweeps the noise is averaged over.</param>
    /// <param name="survey">Names the bins that hold feed-through, if the profile is its own.</param>
    /// <returns>Whether there is any echo.</returns>
    public bool Load(double noise, double spots, double noiseSweeps, SceneSurvey? survey)
    {
        Array.Clear(Signal, 0, MostBins);
        Array.Clear(Floor, 0, Count);
        for (int bin = 0; bin < _profileBins; bin++)
        {
            float[] sums = survey != null && survey.IsClutter(_firstBin + bin) ? Floor : Signal;
            sums[bin / Merged] += (float)(_profile[_firstBin + bin] - (sums == Signal ? noise : 0));
        }

        double total = Peak = 0;
        for (int bin = 0; bin < Count; bin++)
        {
            Peak = Elementary.Max(Peak, Signal[bin]);
            total += Signal[bin];
        }

        if (Peak < 1e-30 || total <= 0)
            return false;
        spots = 1 / (1 / spots + 1 / MostSpots);
        Noise = noise * Merged / Peak;
        SetFloor(total, LeastLevel + Noise * Elementary.Sqrt(Elementary.Max(1, spots / noiseSweeps)));
        double samples = StepM / (Pulse.SampleCells * CellM);
        Samples = spots * samples;
        UsualDeviance = 0;
        for (int bin = 0; bin < Count; bin++)
        {
            double seen = Elementary.Min(
                1,
                (Elementary.Max(0, Signal[bin]) + Noise) / (Elementary.Max(0, Signal[bin]) + Floor[bin])
            );
            UsualDeviance += seen * seen * samples / Elementary.Hypot(1, 0.8 * samples);
        }

        return true;
    }

    private void SetFloor(double total, double least)
    {
        double sum = 0,
            tail = 0;
        for (int bin = 0; bin < Count; bin++)
        {
            sum += Signal[bin];
            Signal[bin] = (float)(Signal[bin] / Peak);

            // A bin with feed-through in it says nothing, however faint the snow.
            Floor[bin] = (float)(Floor[bin] > 0 ? Elementary.Min(1e6, 10 + Floor[bin] / Peak) + least : least + tail);
            if (tail == 0 && sum > (1 - TailShare) * total)
                tail = Elementary.Max(least, Elementary.Min(Signal[bin], 0.1));
        }
    }
}
