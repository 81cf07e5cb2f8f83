using Microsoft.Extensions.Time.Testing;
using PuppeteerSharp;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Cli.Tests;

/// <summary>The dashboard on a phone and over a poor link. Its tower has a gap from hour 40 to 60, and is wet from hour 96.</summary>
public sealed class DashboardTests(Chromium chromium) : InBrowser(chromium)
{
    private const string Plots = "[...document.querySelectorAll('[role=img]')].map(holder => holder.plot)";

    private BaseStation _station;

    private PoorLink Link => new(Page);

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        var time = new FakeTimeProvider(Made.Start.AddHours(100));
        using (var store = new StationStore(Folder["station"], time))
        {
            store.Add([
                .. from hour in Enumerable.Range(0, 101)
                where hour is <= 40 or >= 60
                from angle in (int[])[30, 40]
                let look = hour >= 96 ? Snowy.Wet(hour, angle) : Snowy.Dry(hour, angle) with { Flags = [Flag.DriftUncorrected] }
                select look with
                {
                    Time = look.Time.Value.AddMinutes(angle - 40),
                },
                Snowy.Unanchored(99) with
                {
                    Id = "other",
                    Node = "other",
                },
                Made.Health(99) with
                {
                    DiskFreeBytes = 12_345_600_000,
                },
                Made.Health(100) with
                {
                    DiskFreeBytes = 12_345_100_000,
                    Backlog = 1,
                },
                Made.Event(Severity.Info, "test", "The tower woke."),
            ]);
        }

        var settings = new StationSettings(Folder["station"]) { CommandToken = new Secret("token") };
        _station = await LoopbackStation.StartAsync(settings, time);
    }

    public override async ValueTask DisposeAsync()
    {
        if (_station is not null)
            await _station.DisposeAsync();
        await base.DisposeAsync();
    }

    [Fact]
    public async Task A_phones_first_screen_has_the_snow_the_state_and_the_commands_and_a_finger_zooms()
    {
        await Page.SetViewportAsync(
            new ViewPortOptions
            {
                Width = 360,
                Height = 700,
                HasTouch = true,
                IsMobile = true,
            }
        );
        await OpenAsync("");
        await ShowsAsync("Water gained since 2025-11-01\n+99.0 mm", "Water equivalent\n195 mm");
        await Page.TapAsync("#open-tower");
        await ShowsAsync(
            "195 mm\n90%: 190 to 200\n5 h ago, when last dry\n⚠ drift is not corrected",
            "+24.0 mm",
            "0.80 m",
            "1 record\n",
            "Wet\njust now"
        );
        await DrawsAsync("Water equivalent", "Coherence", "Snow depth");
        await Page.WaitForFunctionAsync("() => !document.querySelector('[aria-busy=true]')");

        Assert.InRange(await ReadAsync<int>("document.documentElement.scrollWidth"), 0, 360);
        foreach (string part in (string[])[".tiles", "#send-park", ".state", ".tabs"])
            Assert.InRange(await ReadAsync<double>($"document.querySelector('{part}').getBoundingClientRect().bottom"), 1, 700);
        Assert.Equal(1, await ReadAsync<int>("document.body.innerText.split('The drift reference was missing').length - 1"));

        await Page.TapAsync("#send-park");
        await ShowsAsync("Enter the station’s token, and press Park again.");
        await Page.Keyboard.TypeAsync("token");
        await Page.TapAsync("#send-park");
        await ShowsAsync("park, just now: Waiting for the node");

        IElementHandle area = await Page.QuerySelectorAsync(".u-over");
        await area.ScrollIntoViewAsync();
        BoundingBox box = await area.BoundingBoxAsync();
        await Page.Touchscreen.TouchStartAsync(box.X + box.Width / 4, box.Y + 50);
        await Page.Touchscreen.TouchMoveAsync(box.X + box.Width / 2, box.Y + 52);
        await Page.Touchscreen.TouchEndAsync();
        await ShowsAsync("Zoom out");
        double[] span = await ReadAsync<double[]>("[View.read().from, View.read().to].map(secondsOf)");
        Assert.Equal(
            [25, 50],
            span.Select(seconds => (seconds - Made.Start.ToUnixTimeSeconds()) / 3600),
            (a, b) => Math.Abs(a - b) < 2
        );
        Assert.Empty(Troubles);
    }

    [Fact]
    public async Task A_late_answer_holds_up_only_its_own_part()
    {
        (string Late, string Tab, string Meanwhile, string Then)[] cases =
        [
            ("/commands?", "snow", "Water equivalent", "Coherence"),
            ("/results?", "radar", "σ⁰ over time", "σ⁰ against angle"),
            ("/trend?", "radar", "σ⁰ against angle", "σ⁰ over time"),
        ];
        foreach ((string late, string tab, string meanwhile, string then) in cases)
        {
            await OpenAsync($"node=tower&tab={tab}", late);
            await DrawsAsync(meanwhile);
            await Link.ReleaseAsync();
            await DrawsAsync(meanwhile, then);
        }

        await OpenAsync("node=tower", late: "/events?");
        await DrawsAsync("Water equivalent", "Coherence");

        await OpenAsync("node=tower", late: "/flags?");
        await ShowsAsync("195 mm", "Loading the water");
        await Link.ReleaseAsync();
        await DrawsAsync("Water equivalent");

        // The answer for a choice that has been left must not be drawn over the next one's.
        await Link.DelayAsync("/trend?");
        await Page.SelectAsync("#angle", "40");
        await Link.HoldsOneAsync();
        await Link.DelayAsync(null);
        await Page.SelectAsync("#angle", "30");
        await Page.WaitForFunctionAsync("() => !document.querySelector('[aria-busy=true]')");
        await Link.ReleaseAsync();
        Assert.Contains("Water equivalent, Ku at 30°", await ReadAsync<string>("document.body.innerText"));

        await Link.DelayAsync("/nodes?");
        await PressAsync("#tab-events");
        await ShowsAsync("The tower woke.");
        Assert.Empty(Troubles);
    }

    [Fact]
    public async Task A_failing_request_is_named_in_its_place_and_tried_again()
    {
        await OpenAsync("node=tower&tab=radar&token=token", failing: "/trend?");
        await ShowsAsync("Cannot load σ⁰ (HTTP 502)", "195 mm");
        await DrawsAsync("σ⁰ against angle");

        await Link.FailAsync("/nodes");
        await PressAsync("#send-park");
        await ShowsAsync("Park may not have been sent (HTTP 502)", "this page is out of date");

        await Link.FailAsync(null);
        await DrawsAsync("σ⁰ over time");
        await Page.WaitForFunctionAsync("() => !/Cannot|out of date/.test(document.body.innerText)");
        Assert.Empty(Troubles);
    }

    [Fact]
    public async Task All_angles_keep_gaps_empty_and_polarisations_apart_and_no_axis_repeats_itself()
    {
        // The colours in one column of the first chart, but for the greys of its grid.
        Task<string[]> ColoursAtAsync(double hour) =>
            ReadAsync<string[]>(
                $$"""
                (plot => {
                  const x = plot.valToPos({{Made.Start.AddHours(hour).ToUnixTimeSeconds()}}, 'x', true);
                  const { data } = plot.ctx.getImageData(x, plot.bbox.top, 1, plot.bbox.height);
                  const pixels = Array.from({ length: data.length / 4 }, (_, i) => data.slice(4 * i, 4 * i + 4));
                  return [...new Set(pixels.filter(([r, , b, a]) => a > 100 && Math.abs(r - b) > 40).map(String))];
                })({{Plots}}[0])
                """
            );

        await OpenAsync("node=tower&tab=radar&angle=all");
        await DrawsAsync("σ⁰ vv over time", "σ⁰ hh over time", "σ⁰ vh over time");

        Assert.NotEmpty(await ColoursAtAsync(20));
        Assert.Empty(await ColoursAtAsync(45));
        Assert.Empty(await ColoursAtAsync(55));
        Assert.Contains("255,233,184,255", await ColoursAtAsync(98));
        Assert.DoesNotContain("255,233,184,255", await ColoursAtAsync(94));

        foreach (string view in (string[])["", "&from=2025-11-05T03:59:00Z&to=2025-11-05T04:01:00Z", "&days=3", "&days=900"])
        {
            await OpenAsync($"node=tower&tab=health{view}");
            await DrawsAsync("Free disk");
            Assert.All(
                await ReadAsync<string[][]>($"{Plots}.flatMap(plot => plot.axes.map(axis => axis._values))"),
                Assert.Distinct
            );
        }
    }

    private Task OpenAsync(string view, string late = null, string failing = null) =>
        Link.OpenAsync($"{_station.Dashboard}#{view}", late, failing);

    private Task<T> ReadAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    /// <summary>Waits for charts whose titles begin so to have a painted canvas of their full width.</summary>
    private Task<IJSHandle> DrawsAsync(params string[] titles) =>
        Page.WaitForFunctionAsync(
            """
            titles => titles.every(title => [...document.querySelectorAll('[role=img]')].some(holder => {
              const canvas = holder.querySelector('canvas');
              return holder.ariaLabel.startsWith(title) && canvas?.clientWidth === holder.clientWidth
                && canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
            }))
            """,
            [titles]
        );
}
