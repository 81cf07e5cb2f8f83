using System;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Layers;

/// <summary>A look's complex echo at a few ranges, a cell apart. Unlike its power, this still tells echoes under one peak apart.</summary>
/// <remarks>Phases are those of the band's middle. A point's pulse is then real, so only the real part of a product counts.</remarks>
internal sealed class EchoSamples(SceneSurvey survey, Corrector corrector, int p)
{
    public const int ReachCells = 4,
        Count = 2 * ReachCells + 1;

    private readonly double[] _products = new double[Count * Count];
    private readonly double[] _re = new double[Count],
        _im = new double[Count],
        _meanRe = new double[Count],
        _meanIm = new double[Count];

    /// <summary>The sum of the samples' powers.</summary>
    public double Energy { get; private set; }

    /// <summary>The power of the strongest.</summary>
    public double Strongest { get; private set; }

    /// <summary>Samples about one range, on the scale of <see cref="SceneSurvey.Echo"/>.</summary>
    public void Take(KeptSpots spots, double middleM)
    {
        Array.Clear(_products, 0, Count * Count);
        Array.Clear(_meanRe, 0, Count);
        Array.Clear(_meanIm, 0, Count);
        PrepareForMirrors(middleM);
        for (int spot = 0; spot < spots.Count; spot++)
        {
            Transform(corrector.Correct(p, spots[spot], spots.Clutter));
            for (int i = 0; i < Count; i++)
            {
                _meanRe[i] += _re[i] / spots.Count;
                _meanIm[i] += _im[i] / spots.Count;
                for (int j = 0; j < Count; j++)
                    _products[i * Count + j] += (_re[i] * _re[j] + _im[i] * _im[j]) / spots.Freedom;
            }
        }

        Energy = Strongest = 0;
        for (int i = 0; i < Count; i++)
        {
            Energy += _products[i * Count + i];
            Strongest = Elementary.Max(Strongest, _products[i * Count + i]);
        }
    }

    /// <summary>The spots' mean power in a weighted sum of the samples.</summary>
    public double Power(double[] weights)
    {
        double power = 0;
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j < Count; j++)
                power += weights[i] * weights[j] * _products[i * Count + j];
        }

        return power;
    }

    /// <summary>The power of the spots' mean in the same.</summary>
    public double SteadyPower(double[] weights)
    {
        double re = 0,
            im = 0;
        for (int i = 0; i < Count; i++)
        {
            re += weights[i] * _meanRe[i];
            im += weights[i] * _meanIm[i];
        }

        return re * re + im * im;
    }

    /// <summary>Leaves the taper alone in the weights: a mirror's echo does not fall as the beam narrows with frequency.</summary>
    private void PrepareForMirrors(double middleM)
    {
        BandPlan plan = survey.Plan;
        corrector.Prepare(p, plan, middleM);
        Trace factor = corrector.FactorOf(p);
        int points = plan.Weights.Length;
        for (int i = 0; i < points; i++)
        {
            double sine = Elementary.SinOfTurns((i + 0.5) / (2 * points));
            factor[i] *= Elementary.Ratio(sine * sine * plan.Weights[points / 2], plan.Weights[i]);
        }
    }

    private void Transform(Trace trace)
    {
        int points = survey.Plan.Weights.Length;
        for (int sample = 0; sample < Count; sample++)
        {
            double turns = (double)(sample - ReachCells) / points;
            ComplexNumber step = ComplexNumber.FromTurns(turns),
                ramp = ComplexNumber.FromTurns(-turns * (points - 1) / 2),
                sum = default;
            for (int i = 0; i < points; i++, ramp *= step)
                sum += trace[i] * ramp;
            _re[sample] = sum.Re;
            _im[sample] = sum.Im;
        }
    }
}
