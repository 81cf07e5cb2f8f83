using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Planning;
using SnowRadar.Edge.Radars;

namespace SnowRadar.Cli.Nodes;

/// <summary>The radars that a bench's noise is too much for, as it is for a LiteVNA whose settings name no amplifier.</summary>
internal sealed class BenchSignal(NodeFile file)
{
    private readonly PlanFinding[] _shortfalls = file.Bench is null
        ? []
        :
        [
            .. NodePlan
                .For(file.Node, new PlanGoal())
                .Findings.Where(finding => finding is { FallsShort: true, Topic: "signal" }),
        ];

    /// <summary>Settings from before there was a <c>[radar.chain]</c> calibrated on the bench, and must still.</summary>
    public bool Excuses(RadarSettings radar) =>
        radar.Chain == new ChainSettings() && Array.Exists(_shortfalls, finding => finding.Part == radar.Name);

    public void Warn(ParseResult parse)
    {
        foreach (PlanFinding finding in _shortfalls)
        {
            Printer.Warn(
                parse,
                $"Radar {finding.Part}: the bench is as noisy as a real analyser, so faint snow gives a flagged σ⁰ or none. "
                    + $"{finding.Text} Then run snowradar calibrate again."
            );
        }
    }
}
