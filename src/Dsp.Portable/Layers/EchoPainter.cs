using System;
using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>Works out the mean echo of one layer in the bins of a window, through the beam, the refraction and the taper.</summary>
internal sealed partial class EchoPainter(EchoWindow window, View view, bool usesVectors)
{
    // Strips are laid on a grid of half bins, which reaches past the window by as far as the taper spreads a point.
    private const int MostReach = 4 * Pulse.ReachCells + 2;

    // Less of an echo than this in a bin is rounding.
    private const double LeastShare = 1e-12;

    private readonly double[] _fine = new double[2 * EchoWindow.MostBins + 2 * MostReach + 2];
    private readonly double[] _taps = new double[MostReach + 1];
    private readonly StripEchoes _strips = new();
    private bool _isVolume;
    private int _reach;
    private int _fineCount;
    private double _fineStartM;
    private double _finePerM;

    /// <summary>Follows the window to where it has been placed.</summary>
    public void Prepare()
    {
        double fineM = window.StepM / 2;
        _finePerM = 1 / fineM;
        _reach = Elementary.Min(MostReach, Elementary.Floor((Pulse.ReachCells * window.CellM - window.BinM / 2) * _finePerM) + 1);
        _fineCount = 2 * window.Count + 2 * _reach;
        _fineStartM = window.RangeM(0) - (_reach + 0.5) * fineM;
        for (int tap = 0; tap <= _reach; tap++)
            _taps[tap] = ShareOfPoint(tap * fineM);
#if HARDWARE_VECTORS
        if (PaintsOnVectors)
            PartTaps();
#endif
    }

    /// <summary>Chooses the layer to paint. See <see cref="Footprint.Spread"/>.</summary>
    public void Spread(double airM, double depthM, double thicknessM)
    {
        _isVolume = thicknessM > 0;
        view.Footprint.Spread(airM, depthM, thicknessM, _strips, usesVectors);
    }

    /// <summary>Paints that layer, whose σ⁰, seen from afar, is 1. A surface that the window holds whole then sums to about 1.</summary>
    /// <param name="shape">Overwritten.</param>
    /// <param name="lateM">Added to every range.</param>
    public void PaintLayer(float[] shape, double lateM)
    {
        float[] weights = _isVolume ? view.VolumeWeights : view.SurfaceWeights;
#if HARDWARE_VECTORS
        if (PaintsOnVectors)
            PaintOnVectors(shape, weights, lateM);
        else
#endif
            PaintStrips(shape, weights, lateM);
        shape[window.Count - 1] *= (float)window.LastShare;
    }

    /// <summary>Paints a point's echo that sums to 1.</summary>
    public void PaintPoint(float[] shape, double rangeM)
    {
        Array.Clear(shape, 0, EchoWindow.MostBins);
        double startM = window.RangeM(0),
            centre = (rangeM - startM) / window.StepM;
        int last = Elementary.Min(window.Count - 1, Elementary.Ceiling(centre + _reach / 2.0));
        for (int bin = Elementary.Max(0, Elementary.Floor(centre - _reach / 2.0)); bin <= last; bin++)
            shape[bin] = (float)ShareOfPoint(startM + bin * window.StepM - rangeM);
        shape[window.Count - 1] *= (float)window.LastShare;
    }

    private void PaintStrips(float[] shape, float[] weights, double lateM)
    {
        float[] rangesM = _strips.RangesM,
            widthsM = _strips.WidthsM,
            shares = _strips.Shares;
        double[] fine = _fine;
        double finePerM = _finePerM,
            startM = _fineStartM - lateM,
            end = _fineCount;
        int first = _fineCount,
            last = 0;
        Array.Clear(fine, 0, _fineCount + 2);
        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            double centre = (rangesM[strip] - startM) * finePerM,
                width = Elementary.Max(1, widthsM[strip] * finePerM);
            double from = Elementary.Max(0, centre - width / 2),
                to = Elementary.Min(end, centre + width / 2);
            if (from >= to)
                continue;

            // Each strip is a step up and a step down, which the running sum below fills in.
            double height = weights[strip] * shares[strip] / (float)width;
            int up = Elementary.Whole(from),
                back = Elementary.Whole(to);
            double late = height * (from - up),
                over = height * (to - back);
            fine[up] += height - late;
            fine[up + 1] += late;
            fine[back] -= height - over;
            fine[back + 1] -= over;
            first = Elementary.Min(first, up);
            last = Elementary.Max(last, back + 1);
        }

        double sum = 0;
        for (int i = first; i <= last; i++)
            fine[i] = sum += fine[i];
        Blur(shape, first, last);
    }

    private void Blur(float[] shape, int first, int last)
    {
        double[] fine = _fine,
            taps = _taps;
        Array.Clear(shape, 0, EchoWindow.MostBins);
        for (int bin = Elementary.Max(0, first / 2 - _reach); bin <= last / 2 && bin < window.Count; bin++)
        {
            int middle = 2 * bin + _reach;
            double sum = taps[0] * fine[middle];
            for (int tap = 1; tap <= _reach; tap++)
                sum += taps[tap] * (fine[middle - tap] + fine[middle + tap]);
            shape[bin] = sum > LeastShare ? (float)sum : 0;
        }
    }

    /// <summary>The share of a point's echo in a bin whose middle is some way off.</summary>
    private double ShareOfPoint(double offsetM)
    {
        double binCells = window.BinM / window.CellM,
            cells = offsetM / window.CellM - (window.Merged - 1) / 2.0 * binCells,
            sum = 0;
        for (int part = 0; part < window.Merged; part++)
            sum += Pulse.At(cells + part * binCells);
        return sum * binCells / Pulse.AreaCells;
    }
}
