using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Analysers;

/// <summary>Whatever is connected to an emulated analyser's ports.</summary>
public interface IPortSignal
{
    /// <summary>Fills <paramref name="trace"/> with one S-parameter as it is at this moment. Ports count from 1.</summary>
    void Measure(int receivePort, int transmitPort, FrequencyGrid grid, Trace trace);
}
