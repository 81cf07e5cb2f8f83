using System.CommandLine;
using System.Data.Common;
using System.Net.Sockets;
using System.Text;
using SnowRadar.Cli.Files;
using SnowRadar.Cli.Models;
using SnowRadar.Cli.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Products;
using SnowRadar.Cli.Running;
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

    private static readonly (string Name, Func<Command> Create)[] Commands =
    [
        ("demo", DemoCommand.Create),
        ("process", ProcessCommand.Create),
        ("profile", ProfileCommand.Create),
        ("model", ModelCommand.Create),
        ("fit", FitCommand.Create),
        ("inspect", InspectCommand.Create),
        ("export", ExportCommand.Create),
        ("report", ReportCommand.Create),
        ("init", InitCommand.Create),
        ("plan", PlanCommand.Create),
        ("doctor", DoctorCommand.Create),
        ("calibrate", CalibrateCommand.Create),
        ("node", NodeCommand.Create),
        ("safe", SafeCommand.Create),
        ("reprocess", ReprocessCommand.Create),
        ("station", StationCommand.Create),
        ("backup", BackupCommand.Create),
        ("send", SendCommand.Create),
        ("emulate", EmulateCommand.Create),
    ];

    /// <param name="wanted">If this names a command, the others are not made, which shortens every start.</param>
    public static RootCommand CreateCommands(string? wanted = null)
    {
        var root = new RootCommand("Calibrated radar backscatter from snow and ice.");
        bool isKnown = Array.Exists(Commands, command => command.Name == wanted);
        foreach ((string name, Func<Command> create) in Commands)
        {
            if (!isKnown || name == wanted)
                root.Add(create());
        }

        return root;
    }

    public static async Task<int> RunAsync(
        string[] arguments,
        TextWriter output,
        TextWriter error,
        CancellationToken cancellation
    )
    {
        ParseResult parsed = CreateCommands(arguments.FirstOrDefault())
            .Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            foreach (var mistake in parsed.Errors)
                error.WriteLine($"error: {mistake.Message}");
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
            try
            {
                return await parsed.InvokeAsync(configuration, cancellation);
            }
            finally
            {
                // After a failure too, or the last number printed might be cut short.
                output.Flush();
            }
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

    private static string Describe(Exception failure, ParseResult parsed) =>
        failure switch
        {
            ImpossibleInputException refusal when ModelFlags.NameOf(refusal) is var name =>
                $"{AsFlagIfAny(name, parsed.CommandResult.Command)} {refusal.Requirement}",
            InputException
            or DeviceException
            or IOException
            or InvalidDataException
            or UnauthorizedAccessException
            or DbException
            or SocketException
            or TimeoutException => failure.Message,
            _ when Environment.GetEnvironmentVariable("SNOWRADAR_TRACE") == "1" => failure.ToString(),
            _ => $"{failure.Message} This is a fault in snowradar ({failure.GetType().Name}); SNOWRADAR_TRACE=1 shows where.",
        };

    private static string AsFlagIfAny(string name, Command command) =>
        command.Options.Any(option => option.Name == $"--{name}") ? $"--{name}" : name;

    private static Task<int> Main(string[] arguments)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // Console.Out would call the kernel for every few words.
        var output = new StreamWriter(Console.OpenStandardOutput(), Console.OutputEncoding, bufferSize: 1 << 14);
        return RunAsync(arguments, output, Console.Error, CancellationToken.None);
    }
}
