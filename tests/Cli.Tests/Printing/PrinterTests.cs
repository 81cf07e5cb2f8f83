using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;

namespace SnowRadar.Cli.Tests.Printing;

public class PrinterTests
{
    private static string Print(params string[] arguments)
    {
        JsonObject[] rows =
        [
            new()
            {
                ["band"] = "=1+1",
                ["sigma0_vv_db"] = double.NaN,
                ["spots"] = 4,
                ["flags"] = new JsonArray("low_snr", "rfi"),
            },
            new()
            {
                ["band"] = "[red]K,u",
                ["sigma0_vv_db"] = -12.3456,
                ["spots"] = 60,
                ["alpha"] = null,
            },
        ];
        var command = new Command("print") { Printer.Format };
        command.SetAction(parse => Printer.Print(parse, "results", rows));
        using var output = new StringWriter();
        command.Parse(arguments).Invoke(new InvocationConfiguration { Output = output, EnableDefaultExceptionHandler = false });
        return output.ToString().ReplaceLineEndings("\n");
    }

    [Fact]
    public void Json_leaves_out_what_is_missing() =>
        Assert.Equal(
            """
            {"results":[
            {"band":"=1+1","spots":4,"flags":["low_snr","rfi"]},
            {"band":"[red]K,u","sigma0_vv_db":-12.3456,"spots":60}
            ]}

            """,
            Print("--format", "json")
        );

    [Fact]
    public void Csv_keeps_text_from_becoming_a_formula() =>
        Assert.Equal(
            """
            band,sigma0_vv_db,spots,flags
            '=1+1,,4,low_snr rfi
            "[red]K,u",-12.3456,60,

            """,
            Print("--format", "CSV")
        );

    [Fact]
    public void A_spool_gives_a_season_back_whole_each_time()
    {
        using var spool = new RowSpool();
        for (int row = 0; row < 3000; row++)
            spool.Add(new JsonObject { ["row"] = row, ["band"] = "K\nü" });

        for (int pass = 0; pass < 2; pass++)
            Assert.Equal(
                Enumerable.Range(0, 3000).Select(row => (row, "K\nü")),
                spool.Select(row => ((int)row["row"], (string)row["band"]))
            );
    }

    [Fact]
    public void The_table_rounds_numbers_and_shows_text_as_it_is() => Assert.Matches(@"\[red\]K,u +-12\.35 +60\n", Print());
}
