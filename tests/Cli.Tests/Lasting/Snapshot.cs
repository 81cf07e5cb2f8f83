namespace SnowRadar.Cli.Tests.Lasting;

/// <summary>What the release promised, kept in files that never change. Today's program may offer more, but nothing less.</summary>
internal static class Snapshot
{
    /// <param name="promisesIn">Makes each promise a string that stands alone. Without it, a line is a promise.</param>
    public static void AssertKept(
        string name,
        IEnumerable<string> lines,
        Func<IEnumerable<string>, IEnumerable<string>> promisesIn = null
    )
    {
        promisesIn ??= each => each;
        string path = Repository.PathOf($"tests/Cli.Tests/Lasting/{name}.txt");
        string[] promised = [.. promisesIn(File.ReadLines(path))],
            broken = [.. promised.Except(promisesIn(lines))];
        Assert.NotEmpty(promised);
        Assert.True(broken.Length == 0, $"Gone from {name}:\n{string.Join('\n', broken)}");
    }
}
