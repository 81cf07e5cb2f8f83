using System.Numerics;
using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Calibration;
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
public sealed class FrontEnd(RadarSettings radar, Site site, SimulatedGpio gpio) : IPortSignal
{
    private const double CableM = 3.7,
        LoopM = 0.9,
        FeedThrough = 0.02,
        Noise = 2e-7,
        GainDbPerKelvin = -0.03;

    private static readonly Complex Crosstalk = new(0.04, -0.03);
    private static readonly Complex[] Gains = [1, new(0.5, 0.7), new(0.9, -0.2), new Complex(0.5, 0.7) * new Complex(0.9, -0.2)];

    private readonly Antenna _antenna = radar.Processing.Antenna.Create();
    private readonly Random _noise = new(site.Seed);
    private (int Visit, List<PatchPoint> Scatterers) _patch = (-1, []);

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
        var echo = new Complex[trace.Length];
        int p = PolarisationAt(new SParameter(receivePort, transmitPort));
        if (p >= 0 && IsHigh(radar.Switches.LoopPin))
            AddPoint(echo, firstHz, stepHz, LoopM, 0.05);
        else if (p >= 0)
            AddView(echo, firstHz, stepHz, pointing, p);

        Complex gain = Gains[Math.Max(p, 0)] * Math.Pow(10, GainDbPerKelvin * site.Snow.AirTemperatureC / 20);
        (Complex cable, Complex cableStep) = (Delay(CableM, firstHz), Delay(CableM, stepHz));
        for (int i = 0; i < trace.Length; i++, cable *= cableStep)
        {
            double slope = 1 - 0.3 * (firstHz + i * stepHz - radar.Grid.StartHz) / radar.Grid.StopHz;
            Complex sample =
                gain * slope * cable * echo[i] + Noise * new Complex(_noise.NextDouble() - 0.5, _noise.NextDouble() - 0.5);
            trace[i] = new ComplexNumber(sample.Real, radar.Converter.IsInverted ? -sample.Imaginary : sample.Imaginary);
        }
        Measured?.Invoke(trace, pointing);
    }

    private static Complex Delay(double rangeM, double frequencyHz) =>
        Complex.FromPolarCoordinates(1, -4 * Math.PI * rangeM * frequencyHz / FrequencyGrid.LightSpeedMPerS);

    private static void AddPoint(Complex[] echo, double firstHz, double stepHz, double rangeM, Complex amplitude)
    {
        (Complex phasor, Complex step) = (amplitude * Delay(rangeM, firstHz), Delay(rangeM, stepHz));
        for (int i = 0; i < echo.Length; i++, phasor *= step)
            echo[i] += phasor;
    }

    /// <summary>One element of X·S·X.</summary>
    private Complex Coupled(Complex[] matrix, int p) =>
        radar.Processing.Antenna.Separate || radar.Channels != Channels.All
            ? matrix[p]
            : matrix[p] + Crosstalk * (matrix[p ^ 1] + matrix[p ^ 2]) + Crosstalk * Crosstalk * matrix[p ^ 3];

    private void AddView(Complex[] echo, double firstHz, double stepHz, Pointing pointing, int p)
    {
        double centreHz = (radar.Grid.StartHz + radar.Grid.StopHz) / 2;
        int visit = site.Visit(pointing);
        if (_patch.Visit != visit)
            _patch = (
                visit,
                Patch.Draw(
                    site.Snow,
                    _antenna,
                    radar.Processing.HeightM,
                    pointing.IncidenceDeg,
                    centreHz,
                    new Random(site.Seed * 1_000_003 + visit)
                )
            );
        foreach (PatchPoint scatterer in _patch.Scatterers)
            AddPoint(echo, firstHz, stepHz, scatterer.RangeM, Coupled(scatterer.Matrix, p));
        for (int i = 0; i < echo.Length; i++)
        {
            // The snow brightens with frequency by Snow's law, and the beam's width may change.
            double frequencyHz = firstHz + i * stepHz;
            echo[i] *= Math.Sqrt(
                Math.Pow(frequencyHz / centreHz, 0.8) * _antenna.Illumination(frequencyHz) / _antenna.Illumination(centreHz)
            );
        }

        Complex identity = Coupled([1, 0, 0, 1], p);
        AddPoint(echo, firstHz, stepHz, 0, FeedThrough * (p is 0 or 3 ? 1 : 0.1) * (1 + 0.002 * Patch.Speckle(_noise)));
        if (
            radar.Processing.ReflectorRangeM is { } reflectorM
            && Math.Abs(pointing.IncidenceDeg - (site.Reflector?.IncidenceDeg ?? double.NaN)) < 2
        )
            AddPoint(echo, firstHz, stepHz, reflectorM, identity * 10 / _antenna.Spreading(reflectorM));
        if (!site.HasTarget || radar.Target is not { } placed)
            return;

        CalibrationTarget target = placed.Create();
        for (int i = 0; i < echo.Length; i++)
        {
            ComplexNumber amplitude = target.AmplitudeM(firstHz + i * stepHz);
            echo[i] +=
                identity
                * new Complex(amplitude.Re, amplitude.Im)
                * Delay(placed.RangeM, firstHz + i * stepHz)
                / _antenna.Spreading(placed.RangeM);
        }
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
