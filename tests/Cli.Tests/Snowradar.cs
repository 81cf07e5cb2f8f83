using System.Text.Json.Nodes;

namespace SnowRadar.Cli.Tests;

/// <summary>One finished run of the program.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    /// <summary>The rows that a successful run printed with <c>--format json</c>.</summary>
    public JsonObject[] Rows(string list = "results")
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return [.. JsonNode.Parse(Output)[list].AsArray().Cast<JsonObject>()];
    }
}

/// <summary>Runs the program as a user would.</summary>
internal static class Snowradar
{
    /// <summary>The executable, for tests that need a process of its own.</summary>
    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "snowradar.exe" : "snowradar");

    /// <summary>A synthetic case with known answers, or a file of it.</summary>
    public static string Case(string path) => Repository.PathOf($"tests/Cli.Tests/Samples/cases/{path}");

    public static async Task<JsonObject[]> RowsAsync(params string[] arguments) =>
        (await RunAsync([.. arguments, "--format", "json"])).Rows();

    public static async Task SucceedAsync(params string[] arguments)
    {
        Run run = await RunAsync(arguments);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    public static void Copy(this TempFolder folder, string from)
    {
        foreach (string file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            string target = folder[Path.GetRelativePath(from, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }
    }

    public static async Task<Run> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        int exitCode = await Program.RunAsync(
            arguments,
            output,
            TextWriter.Synchronized(error),
            TestContext.Current.CancellationToken
        );
        return new Run(exitCode, output.ToString(), error.ToString());
    }
}
