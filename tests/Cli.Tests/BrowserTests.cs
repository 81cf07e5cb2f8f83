using System.Collections.Concurrent;
using System.Net;
using Microsoft.Extensions.Time.Testing;
using PuppeteerSharp;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Cli.Tests;

/// <summary>The dashboard and the report in headless Chromium. Screenshots go to artifacts/screenshots.</summary>
public sealed class BrowserTests(DemoData demo) : IClassFixture<DemoData>, IAsyncLifetime
{
    private const string Hostile = "<img src=x onerror=\"document.title='run'\"></script>";

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _troubles = [];
    private IBrowser _browser;
    private IPage _page;

    public async ValueTask InitializeAsync()
    {
        string[] quiet =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        _browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = ExternalProgram.Require("chromium"),
                Args = Environment.IsPrivilegedProcess ? [.. quiet, "--no-sandbox"] : quiet,
                DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
                Timeout = (int)Eventually.Patience.TotalMilliseconds,
            }
        );
        _page = await _browser.NewPageAsync();
        _page.DefaultTimeout = (int)Eventually.Patience.TotalMilliseconds;
        _page.PageError += (_, error) => _troubles.Enqueue(error.Message);
        _page.Request += (_, sent) =>
        {
            if (new Uri(sent.Request.Url) is { Scheme: not ("data" or "file"), IsLoopback: false })
                _troubles.Enqueue(sent.Request.Url);
        };
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_dashboard_fills_live_keeps_its_view_in_the_address_and_takes_commands()
    {
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        var time = new FakeTimeProvider(new DateTimeOffset(2026, 1, 1, 1, 0, 0, TimeSpan.Zero));
        await using BaseStation station = await BaseStation.StartAsync(
            new StationSettings(_folder["station"])
            {
                Http = anyPort,
                Broker = new() { Listen = anyPort },
                CommandToken = new Secret("token"),
            },
            time,
            _ => { },
            default
        );
        await _page.GoToAsync($"{station.Dashboard}#token=token");
        await ShowsAsync("No node has reported yet");

        var delivery = new DeliveryOptions { Link = new LinkOptions { Broker = station.Broker } };
        using var outbox = new Outbox(_folder["node"], delivery);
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

        await _page.FocusAsync("#open-demo-tower");
        await _page.Keyboard.PressAsync("Enter");
        await ShowsAsync(
            "Echogram at 25°",
            "σ⁰ against angle",
            "σ⁰ against frequency",
            "Co-polar phase ζ",
            "Water equivalent",
            "Supply",
            "□ low_snr: A polarisation",
            Hostile
        );
        await _page.SelectAsync("#angle", "40");
        await _page.ReloadAsync();
        await ShowsAsync("Echogram at 40°");
        Assert.EndsWith("#node=demo-tower&angle=40", _page.Url);
        Assert.Equal(
            7,
            await _page.EvaluateExpressionAsync<int>(
                "fetch(download.href).then(answer => answer.text()).then(text => text.trim().split('\\n').length)"
            )
        );

        await _page.FocusAsync("#send-pause");
        await _page.Keyboard.PressAsync("Enter");
        await ShowsAsync("✓ Done.");
        await ShootAsync("node");
        await _page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 700 });
        await ShootAsync("phone");
        Assert.InRange(await _page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, 360);

        Assert.Equal(0, await _page.EvaluateExpressionAsync<int>("document.images.length"));
        Assert.Empty(_troubles);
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
            _folder["a.html"],
            "--fit",
            "volume",
            "--density-kg-m3",
            "250",
            "--depth-m",
            "0.35"
        );
        await _page.GoToAsync(new Uri(_folder["a.html"]).AbsoluteUri);
        await ShowsAsync(
            "σ⁰ against angle",
            "σ⁰ against frequency",
            "Ku-low over time",
            "Co-polar correlation α",
            "The gate is shaded",
            "vv model",
            "grain_radius_m"
        );
        await ShootAsync("report");

        await Snowradar.SucceedAsync(
            "report",
            _folder.Write("t.csv", $"band;freq_ghz;angle;vv\n\"{Hostile.Replace("\"", "\"\"")}\";5;20;-9\n"),
            "-o",
            _folder["b.html"]
        );
        await _page.GoToAsync(new Uri(_folder["b.html"]).AbsoluteUri);
        await ShowsAsync(Hostile);
        Assert.Empty(_troubles);
    }

    private Task<IJSHandle> ShowsAsync(params string[] texts) =>
        _page.WaitForFunctionAsync("texts => texts.every(text => document.body.innerText.includes(text))", [texts]);

    private Task ShootAsync(string name) =>
        _page.ScreenshotAsync(
            Path.Combine(Directory.CreateDirectory(Repository.PathOf("artifacts/screenshots")).FullName, $"{name}.png"),
            new ScreenshotOptions { FullPage = true }
        );
}
