namespace SnowRadar.TestSupport;

/// <summary>Independent programs that the product is checked against. CI installs them all and fails on any skip.</summary>
internal static class ExternalProgram
{
    /// <returns>The program's full path. Skips the test if it is not installed.</returns>
    public static string Require(string name)
    {
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }
}
