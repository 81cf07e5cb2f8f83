namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>
/// What a kind of analyser is taken to do until <c>[radar.chain]</c> says better. These are cautious guesses, for the top
/// of each instrument's band: none is from a data sheet or a measurement.
/// </summary>
/// <param name="NoiseFloorDbm">In one reading, at an IF bandwidth of 1 kHz.</param>
/// <param name="OverheadS">What each point takes besides the filter's own time.</param>
internal sealed record AnalyserFigures(
    double SourceDbm,
    double NoiseFloorDbm,
    double MostInputDbm,
    double DrawW,
    double OverheadS
)
{
    public static AnalyserFigures Of(AnalyserDriver driver) =>
        driver switch
        {
            AnalyserDriver.Nanovna => new(-15, -65, -10, 1, 0.0015),
            AnalyserDriver.NanovnaV2 => new(-12, -72, -10, 2.5, 0.001),
            AnalyserDriver.Litevna => new(-10, -60, -10, 2.5, 0.001),
            AnalyserDriver.Librevna => new(-10, -90, -10, 7, 0.0001),
            AnalyserDriver.Fieldfox => new(-5, -95, 0, 20, 0.0005),
            AnalyserDriver.CopperMountain => new(0, -100, 5, 30, 0.0001),
            AnalyserDriver.Ena or AnalyserDriver.Pna => new(0, -100, 5, 300, 0.0001),
            _ => new(-5, -95, 0, 300, 0.001),
        };
}
