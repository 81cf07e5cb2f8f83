using System.Buffers.Binary;
using System.Xml.Linq;
using Microsoft.Extensions.Time.Testing;
using PuppeteerSharp;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Cli.Tests;

/// <summary>The dashboard and the report in headless Chromium.</summary>
public sealed class BrowserTests(DemoData demo, Chromium chromium) : InBrowser(chromium), IClassFixture<DemoData>
{
    private const string Hostile = "<img src=x onerror=\"document.title='run'\"></script>";

    [Fact]
    public async Task The_dashboard_fills_live_keeps_its_view_in_the_address_and_takes_commands()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2026, 1, 1, 1, 0, 0, TimeSpan.Zero));
        await using BaseStation station = await LoopbackStation.StartAsync(
            new StationSettings(Folder["station"]) { CommandToken = new Secret("token") },
            time
        );
        await Page.GoToAsync($"{station.Dashboard}#token=token");
        await ShowsAsync("No node has reported yet");

        var delivery = new DeliveryOptions { Link = new LinkOptions { Broker = station.Broker } };
        using var outbox = new Outbox(Folder["node"], delivery);
        using var stopping = new CancellationTokenSource();
        Task link = new NodeLink("demo-tower", delivery, outbox, new Obedient { TrustedTime = time.GetUtcNow() }, time).RunAsync(
            _ => { },
            stopping.Token
        );
        var stored = StoredRecords.Open(demo.Folder["station"]);
        outbox.Commit([
            .. stored
                .Read<ResultRecord>()
                .Select(result => result with { Flags = [Flag.LowSnr], Band = result.Band == "Ku-high" ? Hostile : result.Band }),
            .. stored.Read<ProfileRecord>(),
            .. stored.Read<HealthRecord>(),
            Made.Event(Severity.Error, "test", Hostile) with
            {
                Node = "demo-tower",
            },
        ]);
        await ShowsAsync("1 of 1 node needs attention");
        await Eventually.TrueAsync(() => outbox.Backlog == 0);
        await ShootAsync("fleet");

        await PressAsync("#open-demo-tower");
        await ShowsAsync("Water equivalent", "Coherence", "Dry or wet\nDry");
        await PressAsync("#tab-health");
        await ShowsAsync("Temperatures");
        await PressAsync("#tab-events");
        await ShowsAsync("What happened", Hostile);
        await PressAsync("#tab-radar");
        await ShowsAsync(
            "Echogram at 25°",
            "σ⁰ against angle",
            "σ⁰ against frequency",
            "Co-polar phase ζ",
            "low_snr: A polarisation",
            Hostile
        );
        await Page.SelectAsync("#angle", "40");
        await Page.ReloadAsync();
        await ShowsAsync("Echogram at 40°");
        Assert.EndsWith("#node=demo-tower&tab=radar&angle=40", Page.Url);
        Assert.Equal(
            7,
            await Page.EvaluateExpressionAsync<int>(
                "fetch(download.href).then(answer => answer.text()).then(text => text.trim().split('\\n').length)"
            )
        );

        await PressAsync("#send-pause");
        await ShowsAsync("✓ Done.");
        await ShootAsync("node");
        await Page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 700 });
        await ShootAsync("phone");
        Assert.InRange(await Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, 360);

        Assert.Equal(0, await Page.EvaluateExpressionAsync<int>("document.images.length"));
        Assert.Empty(Troubles);
        await stopping.CancelAsync();
        await link.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    [Fact]
    public async Task A_report_draws_with_nothing_but_its_own_file()
    {
        await Snowradar.SucceedAsync(
            "report",
            demo.Folder["node"],
            "-o",
            Folder["a.html"],
            "--fit",
            "volume",
            "--density-kg-m3",
            "250",
            "--depth-m",
            "0.35",
            "--measured",
            Folder.Write("pit.csv", "time,SWE (kg/m²)\n2026-01-01 00:10,74\n2026-01-01 00:40,78\n")
        );
        await Page.GoToAsync(new Uri(Folder["a.html"]).AbsoluteUri);
        await ShowsAsync(
            "σ⁰ against angle",
            "σ⁰ against frequency",
            "Dry or wet\nDry",
            "Coherence, tower Ku-low",
            "Ku-low over time",
            "Co-polar correlation α",
            "The gate is shaded",
            "vv model",
            "grain_radius_m",
            "Shading is the 90% interval",
            "Measured water equivalent (mm)"
        );
        await ShootAsync("report");

        await Snowradar.SucceedAsync(
            "report",
            Folder.Write("t.csv", $"band;freq_ghz;angle;vv\n\"{Hostile.Replace("\"", "\"\"")}\";5;20;-9\n"),
            "-o",
            Folder["b.html"]
        );
        await Page.GoToAsync(new Uri(Folder["b.html"]).AbsoluteUri);
        await ShowsAsync(Hostile);
        Assert.Empty(Troubles);
    }

    [Fact]
    public async Task A_published_winters_report_has_its_scans_and_depths_and_saves_its_charts()
    {
        await Snowradar.SucceedAsync("report", Folder.Write("winter.csv", PublishedWinter.Text), "-o", Folder["a.html"]);
        await Page.GoToAsync(new Uri(Folder["a.html"]).AbsoluteUri);
        await ShowsAsync("102 over time", "167 over time", "Measured depth (m)");
        Assert.DoesNotContain("Shading", await Page.EvaluateExpressionAsync<string>("document.body.innerText"));

        await Page.SelectAsync("#scan", "2011-11-03T10:00:00Z");
        await ShowsAsync("167, 2011-11-03T10:00:00Z");
        Assert.Equal(
            [PublishedWinter.Sigma0Db(14, "102", 30), PublishedWinter.Sigma0Db(14, "102", 50)],
            await Page.EvaluateExpressionAsync<double[]>("document.querySelector('[role=img]').plot.data[1]")
        );

        var svg = XElement.Load(new MemoryStream(await SaveAsync("σ⁰ vv, 102", "SVG")));
        string[] texts = [.. svg.Descendants(svg.Name.Namespace + "text").Select(text => text.Value)];
        Assert.Equal("170mm", (string)svg.Attribute("width"));
        Assert.Empty(((string[])["σ⁰ (dB)", "Time (UTC)", "2012-01", "50° vv", "Measured depth (m)", "0.8"]).Except(texts));
        Assert.DoesNotContain("90% interval", texts);

        // 170 mm at 600 dots an inch, and the chunk that says so with the CRC that zlib gives it.
        byte[] png = await SaveAsync("σ⁰ vv, 102", "PNG");
        Assert.Equal(4016, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)));
        Assert.Equal("7048597300005C4600005C460114944341", Convert.ToHexString(png, 37, 17));
        Assert.Empty(Troubles);
    }

    /// <summary>Presses a chart's button, and catches the file on its way to being downloaded.</summary>
    private async Task<byte[]> SaveAsync(string title, string kind) =>
        Convert.FromBase64String(
            await Page.EvaluateFunctionAsync<string>(
                """
                label => new Promise(resolve => {
                  HTMLAnchorElement.prototype.click = () => {};
                  const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.split(',')[1]) });
                  URL.createObjectURL = file => reader.readAsDataURL(file);
                  [...document.querySelectorAll('button')].find(button => button.ariaLabel === label).click();
                })
                """,
                $"Save {title} as {kind}"
            )
        );
}
