using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Planning;
using SnowRadar.Edge.Radars.Analysers;

namespace SnowRadar.Edge.Tests.Hosting;

/// <summary>Settings as they are shipped or written, with nothing changed.</summary>
public class NewcomerTests
{
    /// <summary>A narrow beam at low frequencies is a large dish, and 400 MHz is too little to see the snow's surface.</summary>
    [Theory]
    [InlineData(AnalyserDriver.Nanovna, MountDriver.Rotctld, "far field, surface_not_found")]
    [InlineData(AnalyserDriver.NanovnaV2, MountDriver.Ptu, "far field")]
    [InlineData(AnalyserDriver.Litevna, MountDriver.Stepper, "")]
    [InlineData(AnalyserDriver.Pna, MountDriver.Gs232, "")]
    [InlineData(AnalyserDriver.Fieldfox, MountDriver.Actuator, "")]
    [InlineData(AnalyserDriver.Librevna, MountDriver.Fixed, "")]
    [InlineData(AnalyserDriver.Hp, MountDriver.Rotctld, "")]
    public void What_init_writes_passes_its_plan_and_scans_with_no_flag(AnalyserDriver driver, MountDriver mount, string but) =>
        Assert.Equal(but, Complaints(SettingsTemplate.For("tower", driver, mount, isBench: false)));

    [Fact]
    public void So_does_the_bench_profile() => Assert.Equal("", Complaints(Tower.Profile("bench")));

    private static string Complaints(string toml)
    {
        var tower = new Tower(toml);
        tower.Scan(1);
        Assert.Equal(tower.Settings.Scan.Looks.Count * tower.Settings.Radars.Count, tower.Results.Count);
        IEnumerable<PlanFinding> shortfalls = NodePlan
            .For(tower.Settings, new PlanGoal())
            .Findings.Where(each => each.FallsShort);
        return string.Join(", ", shortfalls.Select(each => each.Topic).Union(tower.Results.SelectMany(result => result.Flags)));
    }
}
