using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Radars;

namespace SnowRadar.Edge.Planning;

/// <summary>What a node would achieve, from its settings alone.</summary>
public sealed record NodePlan(
    IReadOnlyList<LookForecast> Looks,
    IReadOnlyList<RadarForecast> Radars,
    IReadOnlyList<TargetForecast> Targets,
    ScanForecast Scan,
    IReadOnlyList<PlanFinding> Findings
)
{
    public bool Passes => !Findings.Any(finding => finding.FallsShort);

    public static NodePlan For(NodeSettings node, PlanGoal goal)
    {
        List<LookForecast> allLooks = [];
        List<RadarForecast> radars = [];
        List<TargetForecast> allTargets = [];
        List<PlanFinding> findings = [];
        foreach (RadarSettings radar in node.Radars)
        {
            var chain = new SignalChain(radar);
            var forLooks = new LookPlanner(radar, chain, node.Scan, goal);
            var forRadar = new RadarPlanner(radar, chain, node.Scan);
            var forTargets = new TargetPlanner(radar, chain, forRadar.FarFieldM);
            LookForecast[] looks = [.. forLooks.Forecast()];
            TargetForecast[] targets = [.. forTargets.Forecast()];
            radars.Add(forRadar.Forecast(targets));
            allLooks.AddRange(looks);
            allTargets.AddRange(targets);
            findings.AddRange([.. forLooks.Judge(looks), .. forRadar.Judge(radars[^1], looks), .. forTargets.Judge(targets)]);
        }

        var forScan = new ScanPlanner(node);
        ScanForecast scan = forScan.Forecast();
        return new NodePlan(allLooks, radars, allTargets, scan, [.. findings, .. forScan.Judge(scan)]);
    }
}
