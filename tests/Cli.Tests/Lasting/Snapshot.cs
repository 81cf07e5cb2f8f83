namespace SnowRadar.Cli.Tests.Lasting;

internal static class Snapshot
{
    public static void AssertUnchanged(string name, IEnumerable<string> lines)
    {
        string path = Repository.PathOf($"tests/Cli.Tests/Lasting/{name}.txt"),
            text = string.Join('\n', lines).TrimEnd() + "\n";
        if (Environment.GetEnvironmentVariable("SNOWRADAR_SNAPSHOT") == "1")
            File.WriteAllText(path, text);
        Assert.Equal(File.ReadAllText(path), text);
    }
}
