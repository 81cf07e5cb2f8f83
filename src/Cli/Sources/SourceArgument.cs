using System.CommandLine;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Results;
using SnowRadar.Formats.Tables;
using SnowRadar.Station.Storage;

namespace SnowRadar.Cli.Sources;

/// <summary>The SOURCE of a command, with the flags that choose part of it.</summary>
internal static class SourceArgument
{
    /// <summary>For a command that takes results, which may be another instrument's table.</summary>
    public static Command AddTo(Command command)
    {
        TableFlags.AddTo(
            AddTo(command, "A campaign file, a node's or a station's data folder, or results as JSON, CSV or .mdt.")
        );
        command.Add(TableFlags.Incidence());
        return command;
    }

    /// <summary>For a command that takes no table of σ⁰.</summary>
    public static Command AddTo(Command command, string description)
    {
        command.Add(new Argument<string>("SOURCE") { Description = description });
        SelectionFlags.AddOptions(command);
        return command;
    }

    public static ResultSource Open(ParseResult parse, TableOptions? table = null)
    {
        (string path, Selection selection) = (parse.GetRequiredValue<string>("SOURCE"), SelectionFlags.Of(parse));
        return Directory.Exists(path) && StoredRecords.ExistsIn(path)
            ? new StationSource(path, selection)
            : ResultSource.Open(
                CampaignFolder.Resolve(path, warning => Printer.Warn(parse, warning)),
                warning => Printer.Warn(parse, warning),
                selection,
                new ProgressMeter(parse).Report,
                table ?? TableFlags.Of(parse)
            );
    }
}
