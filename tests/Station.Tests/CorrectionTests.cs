using System.Net;
using System.Text.Json.Nodes;
using SnowRadar.Formats;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Tests;

public class CorrectionTests
{
    private static readonly DateTimeOffset Spring = Made.Start.AddDays(80);

    [Fact]
    public async Task Revised_results_replace_the_old_in_pages_exports_and_trends_and_the_old_can_be_asked_for()
    {
        await using Site site = await new Site().StartAsync();
        ResultRecord[] winter = [.. Enumerable.Range(0, 300).Select(hour => Made.Result(hour) with { Flags = [Flag.FewLooks] })];
        await site.DeliverAsync(winter);

        // Half keep their id, as after a new version of the program.
        await site.DeliverAsync([
            .. winter.Select(
                (old, hour) =>
                    old with
                    {
                        Id = hour % 2 == 0 ? old.Id : $"new-{hour}",
                        Sigma0VvDb = -33,
                        Revised = Spring,
                        Flags = [],
                    }
            ),
        ]);

        async Task<IEnumerable<double>> LevelsAsync(string query) =>
            (await site.GetAsync(query))["results"].AsArray().Select(result => (double)result["sigma0_vv_db"]);
        Assert.Equal(Enumerable.Repeat(-33.0, 300), await LevelsAsync("results"));
        Assert.Equal(winter.Select(old => old.Sigma0VvDb.Value), await LevelsAsync("results?replaced=true&flag=few_looks"));
        Assert.Equal([-20.0], await LevelsAsync("results?replaced=true&scan=scan-1"));
        Assert.Equal(301, (await site.Http.GetStringAsync("results.csv")).Count('\n'));
        JsonNode series = Assert.Single((await site.GetAsync("nodes/tower/series"))["series"].AsArray());
        Assert.Equal(300, (int)series["records"]);
        foreach (int points in new[] { 10, 100, 1000 })
        {
            JsonNode trend = await site.GetAsync($"series/{series["id"]}/trend?points={points}");
            Assert.All(trend["values"]["sigma0_vv_db"].AsArray(), level => Assert.Equal(-33, (double)level, 3));
        }
        Assert.Empty((await site.GetAsync("nodes"))["nodes"][0]["flags"].AsArray());
        Assert.Equal(HttpStatusCode.BadRequest, (await site.Http.GetAsync("results?replaced=perhaps")).StatusCode);
    }

    [Fact]
    public void The_newest_revision_wins_in_any_order_with_any_repeats_even_if_its_bands_are_others()
    {
        ResultRecord first = Made.Result(1) with { UptimeS = 5 },
            otherLook = first with { Id = "other look", UptimeS = 6 };
        ResultRecord[] arrivals =
        [
            first,
            otherLook,
            first with
            {
                Id = "second",
                Revised = Spring,
            },
            first with
            {
                Band = "low",
                Revised = Spring.AddDays(1),
            },
            first with
            {
                Id = "high",
                Band = "high",
                Revised = Spring.AddDays(1),
            },
        ];
        var random = new Random(1);
        for (int round = 0; round < 12; round++)
        {
            using var folder = new TempFolder();
            using var store = new StationStore(folder.Path, TimeProvider.System);
            ResultRecord[] shuffled = [.. arrivals, .. arrivals];
            random.Shuffle(shuffled);
            foreach (ResultRecord[] some in shuffled.Chunk(1 + round))
                store.Add(some);

            Assert.Equal(
                ["high", "other look", first.Id],
                store.Records.Read<ResultRecord>().Select(result => result.Id).Order()
            );
            Assert.Equal(
                ["second", first.Id],
                store.Records.Read<ResultRecord>(new RecordFilter { IsReplaced = true }).Select(result => result.Id).Order()
            );
            long revision = Spring.AddDays(1).ToUnixTimeSeconds();
            Assert.Equal([ScanTally.Of("scan-1", 3, 2 * revision, revision)], store.Tally("tower", [new ScanSpan("", "~")]));
            Assert.Equal(3, store.Records.Count<ResultRecord>());
        }
    }

    [Fact]
    public async Task A_backup_of_a_running_station_restores_even_beside_the_log_that_a_kill_left()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync([.. Enumerable.Range(0, 50).Select(hour => Made.Result(hour))]);
        Assert.Equal(50, StoreBackup.Write(site.Folder["station"], site.Folder["restored/station.db"]));
        await site.DeliverAsync([.. Enumerable.Range(50, 50).Select(hour => Made.Result(hour))]);
        File.Copy(site.Folder["station/station.db-wal"], site.Folder["restored/station.db-wal"]);

        using var restored = new StationStore(site.Folder["restored"], site.Time);

        Assert.Equal(
            Enumerable.Range(0, 50).Select(hour => Made.Result(hour).Id),
            restored.Records.Read<ResultRecord>().Select(result => result.Id)
        );
        Assert.Throws<InputException>(() => StoreBackup.Write(site.Folder["station"], site.Folder["station/station.db"]));
        Assert.Throws<InputException>(() => StoreBackup.Write(site.Folder["nowhere"], site.Folder["copy.db"]));
    }

    [Fact]
    public async Task A_retired_node_keeps_its_data_and_raises_no_alert_until_it_is_brought_back()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(Made.Result(1), Made.Health(1));

        async Task<HttpStatusCode> AskAsync(HttpMethod method, string node = "tower", string token = Site.Token)
        {
            using var request = new HttpRequestMessage(method, $"nodes/{node}/retired");
            request.Headers.Authorization = new("Bearer", token);
            return (await site.Http.SendAsync(request)).StatusCode;
        }
        async Task<(bool IsRetired, bool HasAlerts)> StateAsync() =>
            (await site.GetAsync("nodes"))["nodes"][0] is var node
                ? (node["retired"] is not null, node["alerts"].AsArray().Count > 0)
                : default;

        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(HttpMethod.Put, token: "wrong"));
        Assert.Equal(HttpStatusCode.NotFound, await AskAsync(HttpMethod.Put, node: "other"));
        Assert.Equal((false, true), await StateAsync());
        Assert.Equal(HttpStatusCode.NoContent, await AskAsync(HttpMethod.Put));
        Assert.Equal((true, false), await StateAsync());
        Assert.Single((await site.GetAsync("results?node=tower"))["results"].AsArray());
        Assert.Equal(HttpStatusCode.NoContent, await AskAsync(HttpMethod.Delete));
        Assert.Equal((false, true), await StateAsync());
    }
}
