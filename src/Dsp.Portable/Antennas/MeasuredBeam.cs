using System;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Antennas;

/// <summary>A beam given by measured cuts of its one-way power pattern, at one frequency or several.</summary>
public sealed class MeasuredBeam : BeamAntenna
{
    private const int StepsPerEntry = 16;
    private const double ShareBeyondEdge = 1e-4;
    private const double NoGainDb = -300;

    private readonly double[] _frequenciesHz;
    private readonly double[][] _anglesDeg;
    private readonly double[][] _gainsDb;
    private readonly double[] _beamRadiiRad;
    private readonly double[] _edgesRad;

    /// <summary>Keeps the caller's arrays.</summary>
    /// <param name="frequenciesHz">One for each cut, rising.</param>
    /// <param name="anglesDeg">For each cut, angles off boresight that rise from 0. Beyond the last there is no power.</param>
    /// <param name="gainsDb">For each cut, the one-way gain at those angles, from any reference.</param>
    public MeasuredBeam(double[] frequenciesHz, double[][] anglesDeg, double[][] gainsDb)
    {
        int cuts = frequenciesHz.Length;
        if (cuts == 0 || anglesDeg.Length != cuts || gainsDb.Length != cuts || !Interpolation.Rises(frequenciesHz))
            throw new ArgumentException("A pattern needs one cut for each of its rising frequencies.");
        _frequenciesHz = frequenciesHz;
        _anglesDeg = anglesDeg;
        _gainsDb = gainsDb;
        _beamRadiiRad = new double[cuts];
        _edgesRad = new double[cuts];
        for (int cut = 0; cut < cuts; cut++)
        {
            double[] angles = anglesDeg[cut];
            if (angles.Length < 3 || angles.Length != gainsDb[cut].Length || !Interpolation.Rises(angles) || angles[0] != 0)
                throw new ArgumentException("A cut needs a gain at each of 3 or more angles that rise from 0.");
            double whole = Integrate(cut, double.MaxValue, out _);
            Integrate(cut, whole * (1 - ShareBeyondEdge), out _edgesRad[cut]);
            _beamRadiiRad[cut] = Elementary.Sqrt(whole);
        }
    }

    /// <inheritdoc/>
    public override double TwoWayGain(double frequencyHz, double offAxisRad)
    {
        int cut = Interpolation.Locate(_frequenciesHz, frequencyHz, out double share);
        double gain = GainOfCut(cut, offAxisRad);
        return share > 0 ? gain + share * (GainOfCut(cut + 1, offAxisRad) - gain) : gain;
    }

    /// <inheritdoc/>
    public override double Illumination(double frequencyHz)
    {
        double radius = Interpolation.Linear(_frequenciesHz, _beamRadiiRad, frequencyHz);
        return radius * radius;
    }

    private protected override double EdgeRad(double frequencyHz)
    {
        int cut = Interpolation.Locate(_frequenciesHz, frequencyHz, out double share);
        return share > 0 ? Elementary.Max(_edgesRad[cut], _edgesRad[cut + 1]) : _edgesRad[cut];
    }

    private double GainOfCut(int cut, double offAxisRad)
    {
        double[] angles = _anglesDeg[cut],
            gains = _gainsDb[cut];
        double angle = offAxisRad / Elementary.RadiansPerDegree;
        if (angle > angles[angles.Length - 1])
            return Elementary.PowerRatio(NoGainDb);

        // A main lobe's level in decibels goes with the square of the angle, so a coarse table still gives its true shape.
        int below = Interpolation.Locate(angles, angle, out double share);
        if (share > 0)
            share *= (angle + angles[below]) / (angles[below + 1] + angles[below]);
        double gainDb = share > 0 ? gains[below] + share * (gains[below + 1] - gains[below]) : gains[below];
        return Elementary.PowerRatio(2 * (gainDb - gains[0]));
    }

    /// <summary>∫g²·cos a·dΩ outwards from boresight, until it has reached <paramref name="enough"/> or 90°.</summary>
    private double Integrate(int cut, double enough, out double reachedRad)
    {
        double[] angles = _anglesDeg[cut];
        double sum = 0;
        reachedRad = 0;
        for (int entry = 1; entry < angles.Length && angles[entry - 1] < 90; entry++)
        {
            double step = (Elementary.Min(90, angles[entry]) - angles[entry - 1]) * Elementary.RadiansPerDegree / StepsPerEntry;
            for (int i = 0; i < StepsPerEntry && sum < enough; i++, reachedRad += step)
                sum += GainOfCut(cut, reachedRad + step / 2) * Elementary.Pi * Elementary.Sin(2 * reachedRad + step) * step;
        }

        return sum;
    }
}
