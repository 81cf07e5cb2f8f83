using System.Xml.Linq;

namespace SnowRadar.Cli.Tests;

public class DependencyTests
{
    [Theory]
    [InlineData("Dsp.Portable", "")]
    [InlineData("Physics", "")]
    [InlineData("Formats", "")]
    [InlineData("Telemetry", "Formats")]
    [InlineData("Edge.Processing", "Dsp.Portable Formats Physics Telemetry")]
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
        Assert.True(project != "Dsp.Portable" || !file.Descendants("PackageReference").Any());
    }
}
