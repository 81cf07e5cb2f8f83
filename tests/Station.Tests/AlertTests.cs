using System.Text.Json.Nodes;
using SnowRadar.Station.Alerts;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Station.Tests;

/// <summary>The station's clock stands at hour 2000.</summary>
public class AlertTests
{
    [Fact]
    public async Task A_station_whose_clock_is_behind_says_so_and_gets_everything_once_it_is_set()
    {
        await using Site site = await new Site().StartAsync();
        Outbox outbox = site.AddNode();

        await site.DeliverAsync(Made.Result(2071), Made.Result(2072), outbox.WithDelivery(Made.Health(2072)));

        Assert.Contains("ahead of the station's clock", (await AlertsAsync(site))["records_refused"]);
        HealthRecord health = outbox.WithDelivery(Made.Health(2073));
        Assert.Equal((3, 3), (health.Backlog, health.RefusedRecords));

        site.Time.Advance(TimeSpan.FromHours(73));
        outbox.Commit(health);
        await Eventually.TrueAsync(() => outbox.Backlog + outbox.Refused == 0);
        await site.DeliverAsync(outbox.WithDelivery(Made.Health(2074)));

        Assert.Equal(2, site.Station.Records.Count<ResultRecord>());
        Assert.Empty(await AlertsAsync(site));
    }

    [Fact]
    public async Task Errors_and_damage_are_shown_for_a_day_and_an_old_error_hides_no_new_one()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(
            Made.Health(2000),
            Made.Event(Severity.Error, "park_failed", "It is stuck.") with
            {
                Time = Hour(1999),
            },
            Made.Event(Severity.Error, "look_failed", "Long ago."),
            Made.Event(Severity.Warning, "state_lost", "It is forgotten.")
        );

        Dictionary<string, string> alerts = await AlertsAsync(site);
        Assert.Equal(["node_error", "node_damage"], alerts.Keys);
        Assert.EndsWith("It is stuck.", alerts["node_error"]);

        site.Time.Advance(TimeSpan.FromHours(25));
        await site.DeliverAsync(Made.Health(2025));
        Assert.Empty(await AlertsAsync(site));
    }

    [Fact]
    public void Results_are_overdue_when_a_slot_gave_none_or_they_do_not_arrive()
    {
        HealthRecord well = Made.Health(2000) with
        {
            LastScanTime = Hour(1995),
            NextScanTime = Hour(2001),
            ScanDueTime = Hour(2001),
        };

        Assert.Empty(Kinds(well, 1995));
        Assert.Empty(Kinds(well with { State = "paused", NextScanTime = null, ScanDueTime = null }, 1995));
        Assert.Empty(Kinds(well with { State = "scanning_sweeping", ScanDueTime = Hour(1999) }, 1995));
        Assert.Equal(["results_overdue"], Kinds(well with { ScanDueTime = Hour(1996) }, 1995));
        Assert.Equal(["results_overdue"], Kinds(well with { State = "paused", ScanDueTime = null }, 1995));
        Assert.Equal(["results_overdue"], Kinds(well, 1990));
    }

    [Fact]
    public void A_long_batch_interval_is_no_silence_until_two_batches_are_missing()
    {
        using var folder = new TempFolder();
        using var outbox = new Outbox(
            folder.Path,
            new DeliveryOptions { LowBandwidth = true, BatchInterval = TimeSpan.FromHours(6) }
        );

        Assert.Empty(Kinds(outbox.WithDelivery(Made.Health(1992) with { HealthIntervalS = 300 }), 1992));
        Assert.Equal(["node_silent"], Kinds(outbox.WithDelivery(Made.Health(1987) with { HealthIntervalS = 300 }), 1987));
    }

    [Fact]
    public async Task The_stations_own_disk_and_every_certificate_are_watched()
    {
        Issued expiring = Issued.Authority("ca").Issue("any", toDay: 10);
        await using Site site = await new Site().StartAsync(settings =>
            settings with
            {
                Broker = settings.Broker with { Certificate = expiring.Certificate },
                Alerts = new AlertSettings { DiskLowMb = 1e12 },
            }
        );
        site.Time.AdjustTime(DateTimeOffset.UtcNow.AddDays(-20));
        Assert.Equal(["station_disk_low"], ByKind((await site.GetAsync("nodes"))["alerts"]).Keys);

        site.Time.Advance(TimeSpan.FromDays(20));
        Assert.StartsWith(
            "The broker's certificate expires",
            ByKind((await site.GetAsync("nodes"))["alerts"])["certificate_expiring"]
        );
        Assert.Contains(
            "snowradar_alert{node=\"station\",kind=\"station_disk_low\"} 1",
            await site.Http.GetStringAsync("/metrics")
        );

        using var outbox = new Outbox(
            site.Folder["node"],
            new DeliveryOptions { Link = new() { ClientCertificate = expiring.Certificate } }
        );
        Assert.Equal(expiring.Certificate.NotAfter, outbox.WithDelivery(Made.Health(0)).CertificateExpiryTime);
        Assert.Equal(["certificate_expiring"], Kinds(Made.Health(2000) with { CertificateExpiryTime = Hour(2100) }, 2000));
    }

    private static DateTimeOffset Hour(int number) => Made.Start.AddHours(number);

    private static string[] Kinds(HealthRecord health, int lastResultHour) =>
        [
            .. new AlertSettings()
                .Judge(new NodeStatus("tower", true, health, health.Time, Hour(lastResultHour), 1, []), Hour(2000))
                .Alerts.Select(alert => alert.Kind),
        ];

    private static async Task<Dictionary<string, string>> AlertsAsync(Site site) =>
        ByKind((await site.GetAsync("nodes"))["nodes"][0]["alerts"]);

    private static Dictionary<string, string> ByKind(JsonNode alerts) =>
        alerts.AsArray().ToDictionary(alert => (string)alert["kind"], alert => (string)alert["message"]);
}
