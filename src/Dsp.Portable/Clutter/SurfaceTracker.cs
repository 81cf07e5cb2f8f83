using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Clutter;

/// <summary>Measures the range to the surface, by matching the first echo to the one that the footprint would give.</summary>
/// <remarks>
/// Where the echo is a surface's alone, matching centroids uses all of it. Where the volume or the ground below adds to it,
/// only the leading edge belongs to the surface, and that is fitted instead. The footprint holds the beam's own range
/// weighting, so neither is skewed towards the antenna.
/// </remarks>
internal sealed class SurfaceTracker(SceneSurvey survey, Footprint footprint, float[] shares)
{
    // The echo begins where it is 23 dB below its peak. For a point, that is 1.75 cells early.
    private const double OnsetLevel = 0.005;
    private const double OnsetCells = 1.75;
    private const double MarginCells = 2;
    private const int EdgeSteps = 16;

    private readonly RangeProfile _axis = survey.Echo;
    private readonly double[] _fits = new double[EdgeSteps + 1];

    private double MarginM => MarginCells * _axis.CellM;

    /// <returns>False if no echo begins between the two ranges.</returns>
    public bool TryFind(double nearestM, double farthestM, int spots, out double surfaceM)
    {
        surfaceM = 0;
        if (!TryFindOnset(nearestM, farthestM, out double onsetM))
            return false;

        double guessM = onsetM + LeadM(onsetM + LeadM(onsetM));
        surfaceM = guessM;
        if (!TryMatchCentroid(onsetM, spots, ref surfaceM))
            surfaceM = FitLeadingEdge(onsetM, guessM - onsetM);
        return surfaceM > Elementary.Max(nearestM / 2, nearestM - _axis.CellM) && surfaceM < farthestM + _axis.CellM;
    }

    /// <summary>How far before the surface's range its echo begins.</summary>
    private double LeadM(double surfaceM)
    {
        double spreadM = surfaceM - footprint.NearEdgeM(surfaceM),
            pulseM = OnsetCells * _axis.CellM;
        return Elementary.Sqrt(spreadM * spreadM + pulseM * pulseM);
    }

    private bool TryFindOnset(double nearestM, double farthestM, out double onsetM)
    {
        int first = _axis.BinAt(Elementary.Max(0, footprint.NearEdgeM(nearestM) - MarginM));
        int last = Elementary.Min(_axis.BinAt(farthestM + MarginM), first + _axis.Bins - 1);
        double peak = 0,
            spread = survey.NoiseSpread;
        for (int bin = first; bin <= last; bin++)
            peak = Elementary.Max(peak, survey.Signal(bin));

        double threshold = Elementary.Max(OnsetLevel * peak, survey.Noise * (6 * spread + 8 * spread * spread));
        int onset = first;
        while (onset <= last && survey.Signal(onset) <= threshold)
            onset++;
        onsetM = Elementary.Max(_axis.BinM, _axis.RangeM(onset - 0.5));
        return onset <= last;
    }

    /// <returns>Whether the echo has the shape of a surface's.</returns>
    private bool TryMatchCentroid(double onsetM, int spots, ref double surfaceM)
    {
        Moments seen = default,
            expected = default;
        double startM = 0,
            stopM = 0;
        for (int round = 0; round < 8; round++)
        {
            startM = footprint.NearEdgeM(surfaceM) - MarginM;
            stopM = Elementary.Min(footprint.FarEdgeM(surfaceM) + MarginM, startM + (_axis.Bins - 2) * _axis.BinM);
            int first = _axis.BinAt(startM),
                count = _axis.BinAt(stopM) - first + 1;
            footprint.Render(surfaceM, _axis, first, count, shares);
            seen = expected = default;
            for (int i = 0; i < count; i++)
            {
                if (survey.IsClutter(first + i))
                    continue;
                seen.Add(i, survey.Signal(first + i));
                expected.Add(i, shares[i]);
            }

            double moveM = (seen.Mean - expected.Mean) * _axis.BinM;
            if (seen.Sum <= 0 || expected.Sum <= 0 || surfaceM + moveM < onsetM / 2)
                return false;
            surfaceM += moveM;
            if (Elementary.Abs(moveM) < 0.002 * _axis.CellM)
                break;
        }

        // Speckle changes the width of the echo, less so with more spots and more cells.
        double cells = 2 * Elementary.Sqrt(expected.Variance) * _axis.BinM / _axis.CellM;
        double allowance = 0.1 + 3 / Elementary.Sqrt(spots * Elementary.Max(1, cells));
        double beyondM = Elementary.Min(2 * stopM - startM, startM + _axis.Bins * _axis.BinM);
        return seen.Variance < (1 + allowance) * expected.Variance
            && onsetM > startM - _axis.CellM / 2
            && survey.ClearSignalBetween(stopM + _axis.BinM, beyondM) < 0.03 * seen.Sum;
    }

    private double FitLeadingEdge(double onsetM, double leadM)
    {
        int first = _axis.BinAt(onsetM - MarginM);
        int count = Elementary.Min(_axis.Bins, _axis.BinAt(onsetM + leadM + MarginM) - first + 1),
            best = 0;
        double stepM = 1.6 * leadM / EdgeSteps,
            fromM = onsetM - 0.1 * leadM;
        for (int step = 0; step <= EdgeSteps; step++)
        {
            footprint.Render(Elementary.Max(onsetM / 2, fromM + step * stepM), _axis, first, count, shares);
            _fits[step] = 0;

            // A surface alone, a surface over a volume, and a volume alone.
            for (int mix = 0; mix < 3; mix++)
                _fits[step] = Elementary.Max(_fits[step], Agreement(first, count, mix == 2 ? 0 : 1, mix * _axis.BinM / leadM));
            if (_fits[step] > _fits[best])
                best = step;
        }

        if (best is 0 or EdgeSteps)
            return fromM + best * stepM;
        double before = _fits[best - 1],
            after = _fits[best + 1];
        return fromM + stepM * (best + Elementary.Ratio(before - after, 2 * (before - 2 * _fits[best] + after)));
    }

    /// <summary>
    /// How much of the echo a shape explains. Amplitudes are compared, since speckle is worst where the power is.
    /// </summary>
    private double Agreement(int first, int count, double surfaceWeight, double volumeWeight)
    {
        double below = 0,
            product = 0,
            energy = 0;
        for (int i = 0; i < count; i++)
        {
            double shape = surfaceWeight * shares[i] + volumeWeight * (below + shares[i] / 2);
            below += shares[i];
            if (survey.IsClutter(first + i))
                continue;
            product += Elementary.Sqrt(shape * survey.Signal(first + i));
            energy += shape;
        }

        return Elementary.Ratio(product * product, energy);
    }

    private struct Moments
    {
        private double _first;
        private double _second;

        public double Sum { get; private set; }

        public readonly double Mean => Elementary.Ratio(_first, Sum);

        public readonly double Variance => Elementary.Ratio(_second, Sum) - Mean * Mean;

        public void Add(double place, double weight)
        {
            Sum += weight;
            _first += weight * place;
            _second += weight * place * place;
        }
    }
}
