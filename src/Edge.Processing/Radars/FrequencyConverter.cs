using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Radars;

/// <summary>
/// A mixer between analyser and antenna: the antenna has the offset plus the analyser's frequency, or minus it.
/// </summary>
public sealed record FrequencyConverter(double OffsetHz = 0, bool IsInverted = false)
{
    public double AtAnalyserHz(double antennaHz) => IsInverted ? OffsetHz - antennaHz : antennaHz - OffsetHz;

    internal FrequencyGrid AtAnalyser(FrequencyGrid antenna) =>
        new(AtAnalyserHz(IsInverted ? antenna.StopHz : antenna.StartHz), antenna.StepHz, antenna.Points);

    /// <summary>An inverting mixer reverses both the order of the frequencies and the sign of the phase.</summary>
    internal void ToAntenna(Trace trace)
    {
        if (!IsInverted)
            return;
        Array.Reverse(trace.Re);
        Array.Reverse(trace.Im);
        for (int i = 0; i < trace.Length; i++)
            trace.Im[i] = -trace.Im[i];
    }
}
