using SnowRadar.Edge.Results;

namespace SnowRadar.Cli.Running;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Failed if anything had to be skipped.</summary>
    public static int After(ResultSource source) => source.HadTrouble ? Failed : Success;
}
