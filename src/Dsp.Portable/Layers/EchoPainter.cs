using System;
using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>Works out the mean echo of one layer in the bins of a window, through the beam, the refraction and the taper.</summary>
internal sealed class EchoPainter(EchoWindow window, View view)
{
    // Strips are laid on a grid of half bins, which reaches past the window by as far as the taper spreads a point.
    private const int MostReach = 4 * Pulse.ReachCells + 2;

    private readonly double[] _fine = new double[2 * EchoWindow.MostBins + 2 * MostReach + 2];
    private readonly double[] _taps = new double[MostReach + 1];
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
    }

    /// <summary>Paints a layer whose σ⁰, seen from afar, is 1. A surface that the window holds whole then sums to about 1.</summary>
    /// <param name="shape">Overwritten.</param>
    /// <param name="airM">From the antenna down to the snow.</param>
    /// <param name="depthM">From there to the layer's middle.</param>
    /// <param name="thicknessM">0 for a surface.</param>
    /// <param name="lateM">Added to every range.</param>
    public void PaintLayer(float[] shape, double airM, double depthM, double thicknessM, double lateM)
    {
        Footprint footprint = view.Footprint;
        float[] weights = thicknessM > 0 ? view.VolumeWeights : view.SurfaceWeights;
        double[] fine = _fine;
        int first = _fineCount,
            last = 0;
        Array.Clear(fine, 0, _fineCount + 2);
        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            double centre = (footprint.RangeM(strip, airM, depthM) + lateM - _fineStartM) * _finePerM;
            double across = footprint.SpanM(strip, airM, depthM),
                down = thicknessM * footprint.Delay(strip);
            double width = Elementary.Max(1, (thicknessM > 0 ? Elementary.Hypot(across, down) : across) * _finePerM);
            double from = Elementary.Max(0, centre - width / 2),
                to = Elementary.Min(_fineCount, centre + width / 2);
            if (from >= to)
                continue;

            // Each strip is a step up and a step down, which the running sum below fills in.
            double height =
                weights[strip] * footprint.Overlap(strip, airM, depthM) / (width * footprint.SpreadingBelow(strip, airM, depthM));
            int up = (int)from,
                back = (int)to;
            fine[up] += height * (up + 1 - from);
            fine[up + 1] += height * (from - up);
            fine[back] -= height * (back + 1 - to);
            fine[back + 1] -= height * (to - back);
            first = Elementary.Min(first, up);
            last = Elementary.Max(last, back + 1);
        }

        for (int i = first + 1; i <= last; i++)
            fine[i] += fine[i - 1];
        Blur(shape, first, last);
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
            shape[bin] = sum > 1e-12 ? (float)sum : 0;
        }

        shape[window.Count - 1] *= (float)window.LastShare;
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
