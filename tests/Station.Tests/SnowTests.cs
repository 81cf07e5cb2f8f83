using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Tests;

/// <summary>The headline of the snow, as the station and the node's <c>latest</c> message give it.</summary>
public sealed class SnowTests : IAsyncLifetime
{
    private const string Water = "snow_water_equivalent_mm";

    private readonly Site _site = new();
    private readonly ConcurrentQueue<(string Topic, string Text)> _heard = [];

    public async ValueTask InitializeAsync()
    {
        await _site.StartAsync();
        await (await _site.ConnectAsync(NodeName.Viewer, _heard)).SubscribeAsync(
            ["homeassistant/device/#", "snowradar/v1/+/latest"],
            default
        );
        _site.AddNode(new DeliveryOptions { Link = _site.Link, HomeAssistant = true });
    }

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Fact]
    public async Task Fewer_doubts_come_first_then_the_phase_and_then_the_narrower_interval()
    {
        JsonNode snow = await SnowAfterAsync(
            Snowy.Dry(30, 0, withinMm: 2) with
            {
                SnowDensityKgM3 = 250,
            },
            Snowy.Dry(30, 20, withinMm: 1) with
            {
                Flags = [Flag.SweCycleUncertain],
            },
            Snowy.Dry(30, 30, withinMm: 6),
            Snowy.Dry(30, 40, withinMm: 4) with
            {
                Flags = [Flag.FewLooks],
            }
        );

        Assert.Equal(
            """{"value":130,"time":"2025-11-02T06:00:00Z","flags":[],"low":126,"high":134,"band":"Ku","incidence_deg":40}""",
            snow[Water].ToJsonString()
        );
        Assert.Equal(
            (24, 0.8, 0),
            ((int)snow["swe_day_change_mm"]["value"], (double)snow["snow_depth_m"]["value"], (int)snow["wet_snow"]["value"])
        );

        snow = await SnowAfterAsync(Snowy.Dry(31) with { Flags = [Flag.SweDisagrees, "from_a_newer_node"] });

        Assert.Equal("""["swe_disagrees","from_a_newer_node"]""", snow[Water]["flags"].ToJsonString());
        Assert.Equal("""["from_a_newer_node"]""", snow["snow_depth_m"]["flags"].ToJsonString());
    }

    [Fact]
    public async Task Through_a_wet_spell_the_last_dry_value_stays_with_its_time()
    {
        await _site.DeliverAsync(Snowy.Dry(29), Snowy.Dry(30));
        foreach (int hour in (int[])[31, 60, 200])
            await _site.DeliverAsync(Snowy.Wet(hour), Snowy.Wet(hour, 0) with { SnowWaterEquivalentMm = 400 });

        JsonNode snow = await SnowAfterAsync();

        Assert.Equal((130, "2025-11-02T06:00:00Z"), ((int)snow[Water]["value"], (string)snow[Water]["time"]));
        Assert.Equal((1, "2025-11-09T08:00:00Z"), ((int)snow["wet_snow"]["value"], (string)snow["snow_depth_m"]["time"]));
        Assert.Subset(
            (await _site.Http.GetStringAsync("/metrics")).Split('\n').ToHashSet(),
            new HashSet<string>
            {
                "snowradar_node_snow_water_equivalent_mm{node=\"tower\"} 130",
                "snowradar_node_swe_day_change_mm{node=\"tower\"} 24",
                "snowradar_node_wet_snow{node=\"tower\"} 1",
                $"snowradar_node_snow_low{{node=\"tower\",of=\"{Water}\"}} 125",
                $"snowradar_node_snow_timestamp_seconds{{node=\"tower\",of=\"{Water}\"}} 1762063200",
            }
        );
        Assert.DoesNotContain("results_flagged", (await _site.GetAsync("nodes")).ToJsonString());

        Assert.Null((await SnowAfterAsync(Snowy.Wet(31 * 24 + 30)))[Water]);
    }

    [Theory, InlineData(0, false), InlineData(40, true)]
    public async Task Few_looks_need_attention_except_at_nadir(double incidenceDeg, bool isRaised)
    {
        await _site.DeliverAsync(Snowy.Dry(30, 20), Snowy.Dry(30, incidenceDeg) with { Flags = [Flag.FewLooks] });

        JsonNode node = (await _site.GetAsync("nodes"))["nodes"][0];

        Assert.Equal("""["few_looks"]""", node["flags"].ToJsonString());
        Assert.Equal(isRaised, node["alerts"].ToJsonString().Contains("results_flagged"));
    }

    [Fact]
    public async Task A_new_chain_gives_a_gain_since_its_start_and_no_total()
    {
        DateTimeOffset anew = Made.Start.AddHours(40);
        ResultRecord Anew(int hour, double incidenceDeg, DateTimeOffset since, double withinMm) =>
            Snowy.Unanchored(hour, incidenceDeg, withinMm) with
            {
                SweSince = since,
                SweDayChangeMm = null,
            };

        JsonNode snow = await SnowAfterAsync(Snowy.Dry(30), Anew(70, 40, anew, 5), Anew(70, 30, anew.AddHours(20), 1));

        Assert.Equal(["swe_change_mm", "snow_depth_m", "wet_snow"], snow.AsObject().Select(each => each.Key));
        Assert.Equal("2025-11-02T16:00:00Z", (string)snow["swe_change_mm"]["since"]);
    }

    [Fact]
    public async Task A_node_that_never_flags_wet_snow_is_not_called_dry_and_a_wrong_clock_does_not_lead()
    {
        JsonNode snow = await SnowAfterAsync(
            Made.Result(0) with
            {
                SnowDepthM = 0.5,
            },
            Snowy.Dry(900) with
            {
                Flags = [Flag.ClockUnset],
            }
        );

        Assert.Equal(("snow_depth_m", 0.5), snow.AsObject().Select(each => (each.Key, (double)each.Value["value"])).Single());
    }

    [Fact]
    public async Task A_trend_never_averages_the_gains_of_two_chains()
    {
        await _site.DeliverAsync([
            .. Enumerable
                .Range(0, 72)
                .Select(hour =>
                    hour < 30
                        ? Snowy.Dry(hour)
                        : Snowy.Dry(hour) with
                        {
                            SweSince = Made.Start.AddHours(30),
                            SweChangeMm = hour - 30,
                        }
                ),
        ]);

        JsonNode trend = await _site.GetAsync(
            $"series/{(await _site.GetAsync("nodes/tower/series"))["series"][0]["id"]}/trend?points=10"
        );

        Assert.Equal("[5.5,17.5,null,11.5,23.5,35.5]", trend["values"]["swe_change_mm"].ToJsonString());
        Assert.Equal("[1761955200,1761955200,null,1762063200,1762063200,1762063200]", trend["swe_since_s"].ToJsonString());
        Assert.Equal(129.5, (double)trend["values"][Water][2]);
    }

    [Fact]
    public async Task Home_Assistant_has_a_sensor_for_each_value_until_the_results_are_stale()
    {
        await SnowAfterAsync(Snowy.Dry(30));

        JsonNode sensors = JsonNode.Parse(
            _heard.Last(message => message.Topic.EndsWith("config", StringComparison.Ordinal)).Text
        )["components"];

        Assert.Equal(
            "{{ value_json.get('snow', {}).get('swe_day_change_mm', {}).get('value') }}",
            (string)sensors["swe_day_change_mm"]["value_template"]
        );
        Assert.Equal(
            ("mm", "moisture"),
            ((string)sensors[Water]["unit_of_measurement"], (string)sensors["wet_snow"]["device_class"])
        );

        _site.Time.Advance(TimeSpan.FromHours(4));
        await _site.DeliverAsync(Made.Health(34));
        await Eventually.TrueAsync(() =>
            _heard.Any(message => message.Text.Contains("health-34") && message.Text.Contains("\"snow\":{}"))
        );
    }

    /// <summary>The station's headline, once the node has published the same.</summary>
    private async Task<JsonNode> SnowAfterAsync(params ResultRecord[] results)
    {
        await _site.DeliverAsync(results);
        JsonNode snow = (await _site.GetAsync("nodes"))["nodes"][0]["snow"];
        await Eventually.TrueAsync(() =>
            _heard.LastOrDefault(message => message.Topic.EndsWith("latest", StringComparison.Ordinal)).Text is { } latest
            && JsonNode.DeepEquals(JsonNode.Parse(latest)["snow"], snow)
        );
        return snow;
    }
}
