using System.Net;
using System.Text.Json.Nodes;
using SnowRadar.Formats;
using SnowRadar.Shared;
using SnowRadar.Station.Alerts;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Tests;

public class ApiTests
{
    [Fact]
    public async Task Pages_give_every_match_once_and_names_stay_text()
    {
        const string Odd = "=1+1'; DROP TABLE records; --";
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync([
            .. Enumerable
                .Range(0, 40)
                .Select(i =>
                    Made.Result(i) with
                    {
                        Time = Made.Start.AddHours(i / 4),
                        Band = i % 2 == 0 ? Odd : "Ku",
                        Flags = i == 6 ? [Flag.LowSnr] : [],
                    }
                ),
        ]);

        List<string> ids = [];
        string after = "";
        while (after is not null)
        {
            JsonNode page = await site.GetAsync(
                $"results?limit=3&band={Uri.EscapeDataString(Odd)}&from=2025-11-01T02:00:00Z{after}"
            );
            ids.AddRange(page["results"].AsArray().Select(result => (string)result["id"]));
            after = page["next"] is { } next ? $"&after={next}" : null;
        }

        Assert.Equal(Enumerable.Range(4, 16).Select(i => $"tower-result-{2 * i}").Order(), ids.Order());
        Assert.Equal(
            "tower-result-6",
            (string)Assert.Single((await site.GetAsync("results?flag=low_snr")).AsObject()["results"].AsArray())["id"]
        );
        Assert.Contains($"\"'{Odd}\"", await site.Http.GetStringAsync("results.csv"));
    }

    [Theory]
    [InlineData("results?limit=0", "limit must be")]
    [InlineData("results?from=soon", "is not a date")]
    [InlineData("events?after=1", "after must be")]
    [InlineData("results.csv?incidence=25", "incidence is not a parameter")]
    [InlineData("events?radar=Ku", "radar is not a parameter")]
    [InlineData("results?incidence_deg=25&incidence_deg=45", "only once")]
    public async Task A_wrong_query_is_refused_in_plain_words(string path, string expected)
    {
        await using Site site = await new Site().StartAsync();
        using HttpResponseMessage response = await site.Http.GetAsync(path);
        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(expected, await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_wrong_series_and_a_misspelt_command_are_refused()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(Made.Result(1));

        using HttpResponseMessage absent = await site.Http.GetAsync("series/99/trend"),
            ofResults = await site.Http.GetAsync("series/1/echogram"),
            misspelt = await site.CommandAsync("""{"action":"scan","incidence":40}""");

        Assert.Equal([404, 400, 400], new[] { absent, ofResults, misspelt }.Select(response => (int)response.StatusCode));
        Assert.Contains("does not hold profiles", await ofResults.Content.ReadAsStringAsync());
        Assert.Contains("incidence", await misspelt.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_long_trend_is_averaged_in_power_and_keeps_its_gap()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync([
            .. Enumerable.Range(0, 1440).Where(hour => hour is < 480 or >= 720).Select(hour => Made.Result(hour)),
        ]);

        JsonNode trend = await site.GetAsync(
            $"series/{(await site.GetAsync("nodes/tower/series"))["series"][0]["id"]}/trend?points=100"
        );

        Assert.Equal(86_400, (int)trend["span_s"]);
        Assert.All(
            trend["values"]["sigma0_vv_db"].AsArray(),
            value => Assert.Equal(10 * Math.Log10(0.055), (double)value, 0.001)
        );
        Assert.Equal([20], trend["gap_before"].AsArray().Index().Where(each => (bool)each.Item).Select(each => each.Index));
    }

    [Fact]
    public async Task Alerts_are_shown_and_posted_once_when_raised_and_when_cleared()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(
            Made.Health(1990) with
            {
                SupplyV = 11.6,
                DiskFreeBytes = 5,
                CalibrationDriftDb = -3,
                FailedLooks = 2,
            },
            Made.Result(1990) with
            {
                Flags = [Flag.LowSnr],
            }
        );
        string[] kinds = ["node_silent", "battery_low", "disk_low", "calibration_drifting", "looks_failing", "results_flagged"];
        Assert.Equal(
            kinds,
            (await site.GetAsync("nodes"))["nodes"][0]["alerts"].AsArray().Select(alert => (string)alert["kind"])
        );

        using var folder = new TempFolder();
        using var store = new StationStore(folder.Path, site.Time);
        using var hook = new HttpListener { Prefixes = { $"http://127.0.0.1:{Child.FreePort()}/" } };
        var announcer = new WebhookAnnouncer(
            new AlertSettings { Webhook = new Secret(hook.Prefixes.First() + "secret-key") },
            store,
            site.Time,
            site.Log.Enqueue
        );
        async Task<string> NextPostAsync()
        {
            Task announcing = announcer.AnnounceAsync(default);
            HttpListenerContext post = await hook.GetContextAsync();
            JsonNode body = JsonNode.Parse(post.Request.InputStream);
            post.Response.Close();
            await announcing;
            await announcer.AnnounceAsync(default);
            return $"{body["node"]} {body["kind"]} {body["state"]}";
        }

        store.Add([Made.Health(1990)]);
        await announcer.AnnounceAsync(default);
        Assert.DoesNotContain("secret-key", Assert.Single(site.Log));
        hook.Start();
        Assert.Equal("tower node_silent raised", await NextPostAsync());
        store.Add([Made.Health(2000)]);
        Assert.Equal("tower node_silent cleared", await NextPostAsync());
        Assert.Single(site.Log);
    }

    [Fact]
    public void A_second_station_a_damaged_database_and_a_newer_one_are_refused_untouched()
    {
        using var folder = new TempFolder();
        using (new StationStore(folder.Path, TimeProvider.System))
            Assert.Contains(
                "in use by another snowradar",
                Assert.Throws<IOException>(() => new StationStore(folder.Path, TimeProvider.System)).Message
            );
        using (var database = new Database(folder["station.db"], default))
            Schema.Migrate(database, [.. Schema.Migrations, "CREATE TABLE later (x)"]);
        Assert.Contains(
            "newer snowradar",
            Assert.Throws<InputException>(() => new StationStore(folder.Path, TimeProvider.System)).Message
        );

        folder.Write("station.db", new string('x', 5000));
        Assert.Contains(
            "is damaged",
            Assert.Throws<InputException>(() => new StationStore(folder.Path, TimeProvider.System)).Message
        );
        Assert.Equal(new string('x', 5000), File.ReadAllText(folder["station.db"]));
    }
}
