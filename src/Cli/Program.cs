using System.CommandLine;
using System.Data.Common;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using SnowRadar.Cli.Files;
using SnowRadar.Cli.Models;
using SnowRadar.Cli.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Products;
using SnowRadar.Cli.Stations;
using SnowRadar.Cli.Trying;
using SnowRadar.Edge.Devices;
using SnowRadar.Formats;
using SnowRadar.Physics;

namespace SnowRadar.Cli;

internal static class Program
{
    // Long enough to stop a motor and close the databases after SIGTERM.
    private static readonly TimeSpan ShutdownAllowance = TimeSpan.FromSeconds(20);

    public static RootCommand CreateCommands() => new("Calibrated radar backscatter from snow and ice.")
    {
        DemoCommand.Create(),
        ProcessCommand.Create(),
        ProfileCommand.Create(),
        ModelCommand.Create(),
        FitCommand.Create(),
        InspectCommand.Create(),
        ExportCommand.Create(),
        ReportCommand.Create(),
        InitCommand.Create(),
        DoctorCommand.Create(),
        CalibrateCommand.Create(),
        NodeCommand.Create(),
        ReprocessCommand.Create(),
        StationCommand.Create(),
        SendCommand.Create(),
        EmulateCommand.Create(),
    };

    public static async Task<int> RunAsync(
        string[] arguments, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        ParseResult parsed = CreateCommands().Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var mistake in parsed.Errors) error.WriteLine($"error: {mistake.Message}");
            error.WriteLine("Add --help to see how the command is used.");
            return ExitCode.BadInput;
        }

        var configuration = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = ShutdownAllowance,
        };
        try
        {
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("error: stopped before the job was done.");
            return ExitCode.Failed;
        }
        catch (Exception failure)
        {
            error.WriteLine(TextTable.Harmless($"error: {Describe(failure, parsed)}"));
            return failure is InputException or ImpossibleInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    /// <summary>A model's parameter as its flag is spelled, without the dashes in front.</summary>
    public static string NameOf(ImpossibleInputException refusal) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(refusal.ParamName!);

    private static string Describe(Exception failure, ParseResult parsed) => failure switch
    {
        ImpossibleInputException refusal when NameOf(refusal) is var name =>
            $"{(parsed.CommandResult.Command.Options.Any(option => option.Name == $"--{name}") ? "--" : "")}{name} {refusal.Requirement}",
        InputException or DeviceException or IOException or InvalidDataException or UnauthorizedAccessException
            or DbException or SocketException or TimeoutException => failure.Message,
        _ when Environment.GetEnvironmentVariable("SNOWRADAR_TRACE") == "1" => failure.ToString(),
        _ => $"{failure.Message} This is a fault in snowradar ({failure.GetType().Name}); SNOWRADAR_TRACE=1 shows where.",
    };

    private static Task<int> Main(string[] arguments)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return RunAsync(arguments, Console.Out, Console.Error, CancellationToken.None);
    }
}
