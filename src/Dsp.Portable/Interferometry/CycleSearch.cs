using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Interferometry;

/// <summary>
/// Finds the delays that bring two looks into phase, one a cycle, and weighs them: by how well each holds across the band, and by
/// how likely so much snow is.
/// </summary>
internal sealed class CycleSearch(CrossSpectrum cross)
{
    private const int MostCycles = 192;

    // A cycle that fits at least this well beside the chosen one is a rival to it.
    private const double RivalOdds = 0.03;
    private const double MostLossM = 0.25,
        MostGainM = 0.9;

    // No two real looks agree so well that a smaller difference between cycles can be believed.
    private const double LeastIncoherence = 1e-3;

    private readonly double[] _delaysM = new double[MostCycles];
    private readonly double[] _matches = new double[MostCycles];
    private readonly double[] _logOdds = new double[MostCycles];
    private int _count;
    private double _bestMatch;
    private double _samples;

    public double CycleM { get; private set; }

    /// <summary>How much farther the later look's echo seems.</summary>
    public double DelayM { get; private set; }

    public double ErrorM { get; private set; }

    public double Coherence { get; private set; }

    public double SlipChance { get; private set; }

    /// <param name="samples">The independent samples of speckle.</param>
    /// <param name="delayMPerMm">Of water equivalent.</param>
    /// <param name="hours">Between the looks.</param>
    /// <returns>False if there is no echo.</returns>
    public bool TryChoose(double samples, double delayMPerMm, double hours)
    {
        FrequencyGrid grid = cross.Grid;
        if (!Elementary.IsPositive(cross.Norm))
            return false;
        CycleM = FrequencyGrid.LightSpeedMPerS / (grid.StartHz + grid.StopHz);
        double stepM = Elementary.Min(CycleM, grid.RangeCellM / 2),
            reachM = grid.UnambiguousRangeM / 4;
        _count = 0;
        _bestMatch = 0;
        Walk(0, -stepM, Elementary.Min(reachM, MostLossM), MostCycles / 4);
        Walk(stepM, stepM, Elementary.Min(reachM, MostGainM), MostCycles);

        _samples = Elementary.Max(1, samples);
        int best = 0;
        for (int cycle = 0; cycle < _count; cycle++)
        {
            _logOdds[cycle] =
                Elementary.Log(Snowfall.Density(_delaysM[cycle] / delayMPerMm, hours))
                - _samples * Elementary.Log(Incoherence(_matches[cycle]));
            best = _logOdds[best] < _logOdds[cycle] ? cycle : best;
        }

        Conclude(best);
        DoubtWhatOnlyTheWeatherDecided(best, delayMPerMm, hours);
        return true;
    }

    /// <summary>Stretches the 90% interval of the choice to another delay, if that matches nearly as well.</summary>
    public void AllowFor(double delayM, double match) =>
        AllowForOdds(delayM, _samples * Elementary.Log(Incoherence(Coherence) / Incoherence(match)));

    private static double Incoherence(double match) => Elementary.Max(0, 1 - match * match) + LeastIncoherence;

    private void Walk(double fromM, double stepM, double reachM, int mostCount)
    {
        for (double aboutM = fromM; Elementary.Abs(aboutM) <= reachM && _count < mostCount; aboutM += stepM)
        {
            ComplexNumber sum = SumAt(aboutM);

            // Past a clear peak, there is only the fall of its envelope.
            if (_bestMatch > 0.6 && sum.Magnitude < 0.6 * _bestMatch)
                return;
            double delayM = aboutM + Remainder(sum);
            sum = SumAt(delayM);
            delayM += Remainder(sum);
            if (IsKnown(delayM))
                continue;
            _delaysM[_count] = delayM;
            _matches[_count++] = sum.Magnitude;
            _bestMatch = Elementary.Max(_bestMatch, sum.Magnitude);
        }
    }

    private double Remainder(ComplexNumber sum) => -sum.PhaseRad * CycleM / (2 * Elementary.Pi);

    private bool IsKnown(double delayM)
    {
        for (int cycle = 0; cycle < _count; cycle++)
        {
            if (Elementary.Abs(_delaysM[cycle] - delayM) < CycleM / 2)
                return true;
        }

        return false;
    }

    /// <summary>The products with a delay taken out, over their norm.</summary>
    private ComplexNumber SumAt(double delayM)
    {
        FrequencyGrid grid = cross.Grid;
        double turnsPerHz = 2 * delayM / FrequencyGrid.LightSpeedMPerS;
        ComplexNumber step = ComplexNumber.FromTurns(turnsPerHz * grid.StepHz);
        float[] productsRe = cross.Products.Re,
            productsIm = cross.Products.Im;
        double re = 0,
            im = 0,
            stepRe = step.Re,
            stepIm = step.Im;
        for (int i = grid.Points - 1; i >= 0; i--)
        {
            double turnedRe = re * stepRe - im * stepIm;
            im = re * stepIm + im * stepRe + productsIm[i];
            re = turnedRe + productsRe[i];
        }

        return new ComplexNumber(re, im) * ComplexNumber.FromTurns(turnsPerHz * grid.StartHz) * (1 / cross.Norm);
    }

    private void Conclude(int best)
    {
        DelayM = _delaysM[best];
        Coherence = Elementary.Min(1, _matches[best]);
        double whole = 0,
            squares = 0;
        for (int cycle = 0; cycle < _count; cycle++)
        {
            double weight = Elementary.Exp(Elementary.Max(-60, _logOdds[cycle] - _logOdds[best])),
                offM = _delaysM[cycle] - DelayM;
            whole += weight;
            squares += weight * offM * offM;
        }

        SlipChance = 1 - 1 / whole;
        double phaseRad = Elementary.Sqrt(Incoherence(Coherence) / (2 * _samples)) / Elementary.Max(0.05, Coherence);
        ErrorM = Elementary.Hypot(phaseRad * CycleM / (2 * Elementary.Pi), Elementary.Sqrt(squares / whole));
    }

    /// <summary>Calm is always likelier than a storm of exactly one cycle. That must not settle what the band cannot.</summary>
    private void DoubtWhatOnlyTheWeatherDecided(int best, double delayMPerMm, double hours)
    {
        for (int cycle = 0; cycle < _count; cycle++)
        {
            if (cycle == best)
                continue;
            if (Snowfall.IsPossible(_delaysM[cycle] / delayMPerMm, hours))
                AllowFor(_delaysM[cycle], _matches[cycle]);
            else
                AllowForOdds(_delaysM[cycle], _logOdds[cycle] - _logOdds[best]);
        }
    }

    private void AllowForOdds(double delayM, double logOdds)
    {
        const double Deviations = 1.5;
        double odds = Elementary.Exp(Elementary.Clamp(logOdds, -60, 0));
        if (odds < RivalOdds)
            return;
        SlipChance = Elementary.Max(SlipChance, odds / (1 + odds));
        ErrorM = Elementary.Max(ErrorM, Elementary.Abs(delayM - DelayM) / Deviations);
    }
}
