using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Analysers;

/// <summary>What a person may have left switched on. It outlasts a connection, and spoils every sweep without an error.</summary>
internal sealed class FrontPanel
{
    private static readonly ComplexNumber Tracking = new(1.1, 0.9);

    private readonly Dictionary<string, Trace> _averages = [];

    /// <summary>False is a release that has no remote commands for these.</summary>
    public bool HasCommands { get; set; } = true;

    public bool IsLogSweep { get; set; }

    /// <summary>Each sweep is mixed with those before it, wherever the antenna pointed then.</summary>
    public bool IsAveraging { get; set; }

    /// <summary>Someone's calibration for other cables is applied.</summary>
    public bool IsCorrecting { get; set; }

    public double FrequencyHz(double startHz, double stopHz, int points, int index) =>
        IsLogSweep
            ? startHz * Math.Pow(stopHz / startHz, index / (points - 1.0))
            : startHz + index * (stopHz - startHz) / (points - 1);

    public Trace Sweep(IPortSignal signal, string parameter, double startHz, double stopHz, int points)
    {
        Trace trace = signal.Sweep(parameter, startHz, stopHz, points);
        Trace? before = IsAveraging ? _averages.GetValueOrDefault(parameter) : null;
        for (int i = 0; i < points && (IsLogSweep || IsCorrecting || IsAveraging); i++)
        {
            if (IsLogSweep)
                trace[i] = signal.Sweep(parameter, FrequencyHz(startHz, stopHz, points, i), stopHz, 2)[0];
            if (IsCorrecting)
                trace[i] *= Tracking;
            if (before?.Length == points)
                trace[i] = (trace[i] + before[i]) * 0.5;
        }
        return _averages[parameter] = trace;
    }
}

/// <summary>An analyser with a <see cref="FrontPanel"/>.</summary>
internal interface IHasFrontPanel
{
    FrontPanel Panel { get; }
}
