using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace SnowRadar.Cli.Stations;

/// <summary>
/// The packages keep the web server and the broker in a second program. A node then holds neither, which saves it a fifth of its
/// memory, and every command starts sooner.
/// </summary>
internal static class StationProgram
{
    private const string Name = "snowradar-station",
        Switch = "SnowRadar.StationIsApart";

    /// <summary>The native compiler takes this as a constant, and leaves out the code that it rules out.</summary>
    [FeatureSwitchDefinition(Switch)]
    public static bool IsApart => AppContext.TryGetSwitch(Switch, out bool isApart) && isApart;

    /// <summary>Makes a command become that program. It keeps the process's id, and so its signals and its place in systemd.</summary>
    public static Command HandsOver(Command command)
    {
        command.SetAction(_ => Become());
        return command;
    }

    private static void Become()
    {
        string path = Path.Combine(AppContext.BaseDirectory, Name),
            cause = "it is a copy of snowradar";
        if (path != Environment.ProcessPath)
        {
            string[] arguments = [path, .. Environment.GetCommandLineArgs()[1..]];
            nint[] texts = [.. arguments.Select(Marshal.StringToCoTaskMemUTF8), 0];
            _ = Execute(texts[0], texts);
            cause = Marshal.GetLastPInvokeErrorMessage();
        }

        throw new IOException($"{path} cannot be run ({cause}). Keep the files of the package together.");
    }

    [DllImport("libc", EntryPoint = "execv", SetLastError = true)]
    private static extern int Execute(nint path, nint[] arguments);
}
