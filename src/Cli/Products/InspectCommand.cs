using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats.Clpx;

namespace SnowRadar.Cli.Products;

internal static class InspectCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE") { Description = "CLPX .mdt files.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("inspect", "Derive σ⁰, α and ζ from the Mueller matrix in .mdt files.")
        {
            files,
            Printer.Format,
        };
        command.SetAction(parse =>
            ResultPrinter.Print(
                parse,
                [
                    .. parse
                        .GetRequiredValue(files)
                        .Select(path =>
                            MdtResults.Read(MdtReader.Read(path), path, warning => Printer.Warn(parse, $"{path}: {warning}"))
                        ),
                ]
            )
        );
        return command;
    }
}
