using System.Collections.Concurrent;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Edge.Processing;

/// <summary>Every thread's processor calibrates at the same frequencies, and a sphere's series is most of that work.</summary>
internal sealed class RememberedTarget(CalibrationTarget target) : CalibrationTarget
{
    private readonly ConcurrentDictionary<double, ComplexNumber> _amplitudesM = [];

    public override double TrailM => target.TrailM;

    public override ComplexNumber AmplitudeM(double frequencyHz) =>
        _amplitudesM.TryGetValue(frequencyHz, out ComplexNumber known)
            ? known
            : _amplitudesM[frequencyHz] = target.AmplitudeM(frequencyHz);

    public override double FarFieldM(double frequencyHz) => target.FarFieldM(frequencyHz);
}
