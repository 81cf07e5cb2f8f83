using System.Xml.Linq;

namespace SnowRadar.Cli.Tests;

public class DependencyTests
{
    [Theory]
    [InlineData("Dsp.Portable", "")]
    [InlineData("Physics", "")]
    [InlineData("Formats", "Telemetry.Messages")]
    [InlineData("Telemetry.Messages", "")]
    [InlineData("Telemetry", "Formats Telemetry.Messages")]
    [InlineData("Edge.Processing", "Dsp.Portable Formats Physics Telemetry.Messages")]
    [InlineData("Edge", "Edge.Processing Telemetry")]
    [InlineData("Simulation", "Edge Physics")]
    [InlineData("Station", "Formats Physics Telemetry")]
    public void A_project_uses_only_those_below_it(string project, string allowed)
    {
        var file = XDocument.Load(Repository.PathOf($"src/{project}/{project}.csproj"));
        Assert.Subset(
            allowed.Split(' ').ToHashSet(),
            file.Descendants("ProjectReference")
                .Select(each => Path.GetFileNameWithoutExtension(each.Attribute("Include").Value))
                .ToHashSet()
        );
        Assert.True(project is not ("Dsp.Portable" or "Telemetry.Messages") || !file.Descendants("PackageReference").Any());
    }
}
