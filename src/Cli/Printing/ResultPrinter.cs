using System.CommandLine;
using SnowRadar.Formats.Products;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Printing;

/// <summary>Prints results the same way for every command, and explains the flags that they carry.</summary>
internal static class ResultPrinter
{
    private static readonly string[] Columns =
    [
        "time",
        "radar",
        "band",
        "incidence_deg",
        "sigma0_vv_db",
        "sigma0_hh_db",
        "sigma0_vh_db",
        "sigma0_hv_db",
        "looks",
        "alpha",
        "zeta_deg",
        "snow_depth_m",
        "swe_change_mm",
        "snow_water_equivalent_mm",
        "flags",
    ];

    public static void Print(ParseResult parse, IEnumerable<ResultRecord> results)
    {
        SortedSet<string> flags = new(StringComparer.Ordinal);
        IEnumerable<ResultRecord> watched = results.Select(result =>
        {
            flags.UnionWith(result.Flags);
            return result;
        });
        if (Printer.FormatOf(parse) == OutputFormat.Json)
            JsonProduct.Write(parse.InvocationConfiguration.Output, "results", watched, MessageJson.Default.ResultRecord);
        else
            Printer.Print(parse, "results", watched.Select(MessageJson.ToRow), Columns);
        parse.InvocationConfiguration.Output.Flush();
        foreach (string flag in flags.Where(Flag.Explanations.ContainsKey))
            Printer.Warn(parse, $"{flag}: {Flag.Explanations[flag]}");
    }
}
