namespace SnowRadar.TestSupport;

/// <summary>Independent programs that the product is checked against. CI installs them all and fails on any skip.</summary>
internal static class ExternalProgram
{
    /// <returns>The program's full path. Skips the test if it is not installed.</returns>
    public static string Require(string name)
    {
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }

    /// <returns>The system's own Python, for which Debian installs its modules. Skips the test if one is missing.</returns>
    public static async Task<string> RequirePythonAsync(string module)
    {
        const string Python = "/usr/bin/python3";
        Assert.SkipUnless(File.Exists(Python), "Python is not installed.");
        using var probe = new Child(
            Python,
            "-c",
            $"import importlib.util, sys; sys.exit(importlib.util.find_spec('{module}') is None)"
        );
        Assert.SkipUnless(await probe.EndAsync() == 0, $"The Python module {module} is not installed.");
        return Python;
    }
}
