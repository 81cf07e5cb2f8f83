using System.Reflection;
using PublicApiGenerator;

namespace SnowRadar.Cli.Tests.Lasting;

/// <summary>A type may move to another assembly, if the old one forwards it so that compiled programs still find it.</summary>
public class PublicApiTests
{
    [Theory]
    [InlineData("Dsp.Portable")]
    [InlineData("Physics")]
    [InlineData("Formats")]
    [InlineData("Telemetry")]
    [InlineData("Edge")]
    [InlineData("Simulation")]
    [InlineData("Station")]
    public void Every_released_declaration_is_still_there(string project)
    {
        var assembly = Assembly.Load($"SnowRadar.{project}");
        IEnumerable<string> lines = assembly
            .GetExportedTypes()
            .Concat(assembly.GetForwardedTypes())
            .GroupBy(type => type.Assembly)
            .SelectMany(home =>
                home.Key.GeneratePublicApi(new() { IncludeAssemblyAttributes = false, IncludeTypes = [.. home] }).Split('\n')
            );
        Snapshot.AssertKept(project, lines, Declarations);
    }

    [Theory]
    [InlineData("public class A : I, J|{|    public int X { get; }|    public int Y { get; }|}", true)]
    [InlineData("public class A : I|{|}|public class B : I|{|    public int X { get; }|}", false)]
    [InlineData("public class A|{|    public int X { get; }|}", false)]
    [InlineData("public class A : I|{|    public long X { get; }|}", false)]
    public void Only_additions_keep_the_promise(string now, bool isKept) =>
        Assert.Equal(
            isKept,
            !Declarations("public class A : I|{|    public int X { get; }|}".Split('|'))
                .Except(Declarations(now.Split('|')))
                .Any()
        );

    // Each line is prefixed by the namespace and types around it, so that a namesake elsewhere cannot stand in for it.
    private static IEnumerable<string> Declarations(IEnumerable<string> lines)
    {
        List<string> scopes = [],
            attributes = [];
        string last = "";
        foreach (string line in lines.Select(line => line.Trim()).Where(line => line.Length > 0))
        {
            if (line == "{")
                scopes.Add(last);
            else if (line == "}")
                scopes.RemoveAt(scopes.Count - 1);
            else if (line.StartsWith('[') || (line.StartsWith('"') && attributes.Count > 0))
                attributes.Add(line);
            else if (line.StartsWith('"') || line.StartsWith("where ", StringComparison.Ordinal))
                yield return string.Join(" / ", [.. scopes, last, line]);
            else
            {
                // A type may gain interfaces, so each base is a promise of its own.
                string[] parts = line.Contains('(') ? [line] : line.Replace(" { }", "").Split(" : ", 2);
                last = parts[0];
                foreach (string detail in parts[1..].SelectMany(bases => bases.Split(", ")).Concat(attributes).Prepend(""))
                    yield return string.Join(" / ", [.. scopes, last, detail]);
                attributes.Clear();
            }
        }
    }
}
