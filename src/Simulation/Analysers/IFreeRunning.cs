namespace SnowRadar.Simulation.Analysers;

/// <summary>An analyser that sweeps by itself from power-up, over a band of its own, until it is told otherwise.</summary>
internal interface IFreeRunning
{
    /// <summary>What it sends unasked while it has power. Null while it waits for a trigger.</summary>
    (double StartHz, double StopHz)? FreeSweep { get; }
}
