using System.Numerics;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Gpio;
using SnowRadar.Simulation.Scenes;

namespace SnowRadar.Simulation.Analysers;

/// <summary>
/// All between an analyser's ports and the snow: converter, switches, cables and antenna, with their imperfections.
/// </summary>
/// <remarks>
/// Echoes keep the scene's scale whatever the amplifiers, so that a stored calibration of a bench goes on fitting it. The
/// radar equation sets the noise, the feed-through and the receiver's limit against that scale.
/// </remarks>
public sealed class FrontEnd(RadarSettings radar, Site site, SimulatedGpio gpio) : IPortSignal
{
    private const double CableM = 3.7,
        LoopM = 0.9,
        UsualFeedThrough = 0.02,
        UsualLoop = 0.05,
        ReflectorAmplitudeM = 10,
        GainDbPerKelvin = -0.03;

    private static readonly Complex Crosstalk = new(0.04, -0.03);
    private static readonly Complex[] Gains = [1, new(0.5, 0.7), new(0.9, -0.2), new Complex(0.5, 0.7) * new Complex(0.9, -0.2)];

    private readonly View _view = new(radar, site.Seed);
    private readonly Random _noise = new(site.NoiseSeed);
    private readonly Receiver _receiver = new(radar);

    /// <summary>Told of each trace as it is measured, and of where the antenna really pointed.</summary>
    public event Action<Trace, Pointing>? Measured;

    /// <summary>The lowest and the highest frequency that the antenna has ever sent.</summary>
    public (double LowHz, double HighHz) Transmitted { get; private set; } = (double.MaxValue, 0);

    public void Measure(int receivePort, int transmitPort, FrequencyGrid grid, Trace trace)
    {
        (double firstHz, double stepHz) = radar.Converter is { IsInverted: true } mixer
            ? (mixer.OffsetHz - grid.StartHz, -grid.StepHz)
            : (radar.Converter.OffsetHz + grid.StartHz, grid.StepHz);
        double lastHz = firstHz + (trace.Length - 1) * stepHz;
        Transmitted = (
            Math.Min(Transmitted.LowHz, Math.Min(firstHz, lastHz)),
            Math.Max(Transmitted.HighHz, Math.Max(firstHz, lastHz))
        );

        Pointing pointing = site.TruePointing();
        Snow snow = site.Snow;
        var echo = new Complex[trace.Length];
        int p = PolarisationAt(new SParameter(receivePort, transmitPort));
        if (p >= 0 && IsHigh(radar.Switches.LoopPin))
            AddPoint(echo, firstHz, stepHz, LoopM, _receiver.AmplitudeAfter(radar.Chain.LoopLossDb) ?? UsualLoop);
        else if (p >= 0)
            AddView(echo, new Tones(firstHz, stepHz, trace.Length), snow, pointing, p);

        _receiver.Take(echo, new Tones(firstHz, stepHz, trace.Length), _noise);
        Complex gain = Gains[Math.Max(p, 0)] * Math.Pow(10, GainDbPerKelvin * snow.AirTemperatureC / 20);
        (Complex cable, Complex cableStep) = (Scene.Delay(CableM, firstHz), Scene.Delay(CableM, stepHz));
        for (int i = 0; i < trace.Length; i++, cable *= cableStep)
        {
            double slope = 1 - 0.3 * (firstHz + i * stepHz - radar.Grid.StartHz) / radar.Grid.StopHz;
            Complex sample = gain * slope * cable * echo[i];
            trace[i] = new ComplexNumber(sample.Real, radar.Converter.IsInverted ? -sample.Imaginary : sample.Imaginary);
        }
        Measured?.Invoke(trace, pointing);
    }

    private static void AddPoint(Complex[] echo, double firstHz, double stepHz, double rangeM, Complex amplitude)
    {
        (Complex phasor, Complex step) = (amplitude * Scene.Delay(rangeM, firstHz), Scene.Delay(rangeM, stepHz));
        for (int i = 0; i < echo.Length; i++, phasor *= step)
            echo[i] += phasor;
    }

    /// <summary>What element <paramref name="q"/> of S adds to element <paramref name="p"/> of X·S·X.</summary>
    private Complex Coupling(int p, int q) =>
        p == q ? 1
        : radar.Processing.Antenna.Separate || radar.Channels != Channels.All ? 0
        : (p ^ q) == 3 ? Crosstalk * Crosstalk
        : Crosstalk;

    private void AddView(Complex[] echo, Tones tones, Snow snow, Pointing pointing, int p)
    {
        Complex[]?[] fromSnow = _view.Echoes(snow, site.SpotAt(pointing), pointing.IncidenceDeg, tones);
        bool seesReflector = Math.Abs(pointing.IncidenceDeg - (site.Reflector?.IncidenceDeg ?? double.NaN)) < 2;
        for (int q = 0; q < fromSnow.Length; q++)
        {
            Complex coupling = Coupling(p, q);
            if (coupling == 0 || fromSnow[q] is not { } samples)
                continue;
            Add(echo, coupling, samples);
            if (q is not (0 or 3))
                continue;
            if (seesReflector && radar.Processing.ReflectorRangeM is { } reflectorM)
                Add(echo, coupling, _view.Scene.Point(reflectorM, (Polarisation)q, tones, _ => ReflectorAmplitudeM));
            if (site.HasTarget && _view.Target is { } target)
                Add(echo, coupling, target.Echo(site, pointing, (Polarisation)q, tones));
        }

        Complex flutter = 0.002 * new Dice((ulong)_noise.Next()).Gaussian(0);
        double feedThrough = _receiver.AmplitudeAfter(radar.Chain.IsolationDb) ?? UsualFeedThrough;
        AddPoint(echo, tones.FirstHz, tones.StepHz, 0, feedThrough * (p is 0 or 3 ? 1 : 0.1) * (1 + flutter));
    }

    private static void Add(Complex[] echo, Complex weight, Complex[] samples)
    {
        for (int i = 0; i < echo.Length; i++)
            echo[i] += weight * samples[i];
    }

    /// <returns>-1 if the wiring connects nothing to that parameter with the switches as they are.</returns>
    private int PolarisationAt(SParameter parameter) =>
        radar
            .Parameters.Where(wire =>
                wire.Value == parameter
                && IsSet(radar.Switches.TransmitPin, (int)wire.Key % 2)
                && IsSet(radar.Switches.ReceivePin, (int)wire.Key / 2)
            )
            .Select(wire => (int)wire.Key)
            .DefaultIfEmpty(-1)
            .First();

    private bool IsSet(int? pin, int wanted) => pin is null || IsHigh(pin) == (wanted == 1);

    private bool IsHigh(int? pin) => pin is { } line && gpio.Output(line) == true;
}
