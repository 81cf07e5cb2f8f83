using System.Text.Json.Nodes;
using static System.FormattableString;

namespace SnowRadar.Cli.Tests;

public class MeltCommandTests
{
    [Fact]
    public async Task Another_instrument_s_table_needs_no_reference_period()
    {
        using var folder = new TempFolder();
        IEnumerable<string> rows = Enumerable
            .Range(1, 20)
            .Select(day => Invariant($"2026-03-{day:00} 12:00,10.2,40,{(day == 15 ? -17 : -11)}"));

        Run run = await Snowradar.RunAsync(
            "fit",
            "melt",
            folder.Write("tower.csv", string.Join('\n', ["time,freq_ghz,incidence_deg,sigma0_vv_db", .. rows])),
            "--format",
            "json"
        );

        JsonObject wet = Assert.Single(run.Rows(), row => (bool)row["wet"]);
        Assert.Equal(
            ("2026-03-15T12:00:00Z", 40, 6),
            ((string)wet["time"], (double)wet["incidence_deg"], (double)wet["drop_db"])
        );
        Assert.Equal(20, run.Rows().Length);
        Assert.Equal(["snow_wetted", "snow_refroze"], run.Rows("events").Select(news => (string)news["kind"]));
    }

    [Fact]
    public async Task A_published_winter_is_wet_from_the_day_that_it_drops()
    {
        using var folder = new TempFolder();
        var firstWet = new DateTimeOffset(2011, 10, 20, 10, 0, 0, TimeSpan.Zero).AddDays(171);

        JsonObject[] rows = await Snowradar.RowsAsync("fit", "melt", folder.Write("winter.csv", PublishedWinter.Text));

        Assert.Equal(4 * 180, rows.Length);
        Assert.Equal(["102", "167"], rows.Select(row => (string)row["band"]).Distinct());

        Assert.All(rows, row => Assert.Equal((DateTimeOffset)row["time"] >= firstWet, (bool)row["wet"]));
    }
}
