using System.Numerics;
using SnowRadar.Edge.Radars;
using SnowRadar.Simulation.Scenes;

namespace SnowRadar.Simulation.Analysers;

/// <summary>An analyser's noise and compression, on the scale of the scene's echoes.</summary>
internal sealed class Receiver(RadarSettings radar)
{
    // The soft limit below takes 0.1 dB at this share of its ceiling.
    private const double TenthDbShare = 0.466;

    private readonly SignalChain _chain = new(radar);
    private (Tones Tones, double[] PerRootMilliwatt)? _scale;

    /// <summary>The amplitude of a way from the sending terminal to the receiving one that loses so much.</summary>
    public double? AmplitudeAfter(double? lossDb) =>
        lossDb is { } loss
            ? Amplitude(_chain.ThroughDbm - loss - _chain.UnitEchoDbm((radar.Grid.StartHz + radar.Grid.StopHz) / 2))
            : null;

    public void Take(Complex[] echo, Tones tones, Random chance)
    {
        if (_scale?.Tones != tones)
            _scale = (tones, [.. Enumerable.Range(0, tones.Count).Select(i => Amplitude(-_chain.UnitEchoDbm(tones[i])))]);
        double[] scale = _scale.Value.PerRootMilliwatt;
        double noise = Amplitude(_chain.NoiseDbm),
            ceiling = Amplitude(_chain.MostInputDbm) / TenthDbShare;
        for (int i = 0; i < echo.Length; i++)
        {
            double load =
                (echo[i].Real * echo[i].Real + echo[i].Imaginary * echo[i].Imaginary) / (ceiling * scale[i] * ceiling * scale[i]);
            echo[i] =
                echo[i] / Math.Sqrt(Math.Sqrt(1 + load * load)) + noise * scale[i] * new Dice((ulong)chance.Next()).Gaussian(0);
        }
    }

    private static double Amplitude(double levelDb) => double.Exp10(levelDb / 20);
}
