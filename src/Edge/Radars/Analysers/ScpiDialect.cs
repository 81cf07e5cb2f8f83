namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>One maker's spelling of the same steps. In a template, {n} is a trace's number and {s} its S-parameter.</summary>
/// <param name="Hold">Stops the sweeping, and chooses the data format.</param>
/// <param name="Sense">What the frequency settings begin with.</param>
/// <param name="Traces">Makes room for {n} traces.</param>
/// <param name="Sweep">Starts one sweep of all traces, whose end <c>*OPC?</c> then waits for.</param>
/// <param name="Fetch">Ends in the query for one trace's complex data.</param>
internal sealed record ScpiDialect(string[] Hold, string Sense, string Traces, string[] Define, string[] Sweep, string[] Fetch)
{
    /// <summary>Makes a network analyser of an instrument that can be other things. It ends later than it returns.</summary>
    public string? Mode { get; init; }

    /// <summary>Null if every sweep is linear.</summary>
    public string? SweepType { get; init; } = "SENS1:SWE:TYPE";

    public (string Header, int Off) Averaging { get; init; } = ("SENS1:AVER", 0);

    public string Correction { get; init; } = "SENS1:CORR:STAT";

    /// <summary>Whether some models or releases may not know those headers.</summary>
    public bool IsPanelOptional { get; init; }

    public IEnumerable<PanelSetting> Panel(bool isCorrecting)
    {
        int correction = isCorrecting ? 1 : 0;
        if (SweepType is not null)
            yield return new(PanelSetting.SweepType, $"{SweepType}?", PanelSetting.IsLinear, $"{SweepType} LIN");
        yield return new(
            PanelSetting.Averaging,
            $"{Averaging.Header}?",
            PanelSetting.Is(Averaging.Off),
            $"{Averaging.Header} {Averaging.Off}"
        );
        yield return new(PanelSetting.Correction, $"{Correction}?", PanelSetting.Is(correction), $"{Correction} {correction}");
    }

    public static ScpiDialect Of(AnalyserDriver driver) =>
        driver switch
        {
            // Its socket carries only text.
            AnalyserDriver.CopperMountain => new(
                Hold: ["TRIG:SOUR BUS", "INIT:CONT OFF", "FORM:DATA ASC"],
                Sense: "SENS1",
                Traces: "CALC1:PAR:COUN {n}",
                Define: ["CALC1:PAR{n}:DEF {s}", "CALC1:TRAC{n}:FORM POL"],
                Sweep: ["INIT", "TRIG:SEQ:SING"],
                Fetch: ["CALC1:TRAC{n}:DATA:FDAT?"]
            ),
            AnalyserDriver.Ena => new(
                Hold: ["TRIG:SOUR BUS", "INIT1:CONT OFF", "FORM:DATA REAL32", "FORM:BORD NORM"],
                Sense: "SENS1",
                Traces: "CALC1:PAR:COUN {n}",
                Define: ["CALC1:PAR{n}:DEF {s}"],
                Sweep: ["INIT1", "TRIG:SING"],
                Fetch: ["CALC1:PAR{n}:SEL", "CALC1:SEL:DATA:SDAT?"]
            ),
            AnalyserDriver.Pna => new(
                Hold: ["SENS1:SWE:MODE HOLD", "TRIG:SOUR IMM", "FORM REAL,32", "FORM:BORD NORM"],
                Sense: "SENS1",
                Traces: "CALC:PAR:DEL:ALL",
                Define: ["CALC1:PAR:EXT 'm{n}',{s}"],
                Sweep: ["SENS1:SWE:MODE SING"],
                Fetch: ["CALC1:PAR:SEL 'm{n}'", "CALC1:DATA? SDATA"]
            ),

            // Text, because its byte order is not known for sure.
            _ => new(
                Hold: ["INIT:CONT 0", "FORM ASC,0"],
                Sense: "SENS",
                Traces: "CALC:PAR:COUN {n}",
                Define: ["CALC:PAR{n}:DEF {s}"],
                Sweep: ["INIT"],
                Fetch: ["CALC:PAR{n}:SEL", "CALC:DATA:SDATA?"]
            )
            {
                Mode = "INST \"NA\"",
                SweepType = null,
                Averaging = ("SENS:AVER:COUN", 1),
                // The factory's own correction stays on.
                Correction = "SENS:CORR:USER",
                IsPanelOptional = true,
            },
        };

    public static string Fill(IEnumerable<string> templates, int trace, SParameter parameter = default) =>
        string.Join('\n', templates)
            .Replace("{n}", $"{trace}", StringComparison.Ordinal)
            .Replace("{s}", $"{parameter}", StringComparison.Ordinal);
}
