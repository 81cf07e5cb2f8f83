using System.Text.Json.Nodes;
using SnowRadar.Station;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

/// <summary>A bench node and a station, with only MQTT between them.</summary>
public sealed class RemoteSettingsTests : IAsyncLifetime
{
    private static readonly string Bench = File.ReadAllText(Repository.PathOf("hardware/profiles/bench.toml"))
        .Replace("interval = \"30 s\"", "");

    private readonly TempFolder _folder = new();
    private BaseStation _station;

    public async ValueTask InitializeAsync()
    {
        var settings = new StationSettings(_folder["station"]);
        _station = await LoopbackStation.StartAsync(settings);
    }

    public async ValueTask DisposeAsync()
    {
        await _station.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task Sent_settings_are_answered_and_shown_by_the_station()
    {
        using var node = new Child(Snowradar.Executable, NodeArguments(Bench));

        Run refused = await SendAsync("[[radar]]\nname = 'Ku'\nstop_ghz = 15");
        Run taken = await SendAsync($"# {new string('°', 5000)}\n[scan]\nincidence_deg = [33]\n[schedule]\ncron = '0 0 29 2 *'");

        Assert.Equal((1, 0), (refused.ExitCode, taken.ExitCode));
        Assert.Contains("cannot be changed from afar", refused.Output);
        await Eventually.TrueAsync(() => _station.Records.Read<HealthRecord>().Any(each => each.SettingsSource == "on_trial"));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        JsonNode plan = JsonNode.Parse(await http.GetStringAsync(new Uri(_station.Dashboard, "api/v1/nodes/bench/settings")));
        Assert.Equal("by cron \"0 0 29 2 *\"", (string)plan["schedule"]);
        Assert.EndsWith("-02-29T00:00:00Z", (string)plan["next_scan_time"]);
        Assert.Contains("incidence_deg = [33]", (string)plan["settings"]);
    }

    [Fact]
    public async Task Reprocessing_with_the_nodes_file_keeps_what_was_sent()
    {
        string[] arguments = NodeArguments(Bench.Replace("[25, 45]", "40").Replace("spots = 8", "spots = 2"));
        using (new Child(Snowradar.Executable, arguments))
        {
            await SendAsync("[[radar]]\nname = 'Ku'\nband = { name = 'sent', start_ghz = 13.2, stop_ghz = 13.8 }");
            await Snowradar.SucceedAsync("send", "bench", "scan", "--broker", $"{_station.Broker}");
        }

        JsonObject[] results = await Snowradar.RowsAsync(["reprocess", .. arguments[1..]]);

        Assert.Equal(["C", "sent"], results.Select(result => (string)result["band"]));
    }

    [Theory]
    [InlineData("spots = 8", "spotz = 8", "spotz")]
    [InlineData("spots = 8", "spots 8", "not valid TOML")]
    [InlineData("trust_clock = true", "trust_clock = \"true", "closing quote")]
    public async Task A_typo_in_the_nodes_own_file_reaches_the_station_once(string right, string wrong, string cause)
    {
        string[] arguments = NodeArguments(Bench.Replace(right, wrong));

        Run[] starts = [await Snowradar.RunAsync(arguments), await Snowradar.RunAsync(arguments)];

        Assert.All(starts, start => Assert.Equal(2, start.ExitCode));
        EventRecord news = Assert.Single(_station.Records.Read<EventRecord>());
        Assert.Equal(("bench", "settings_invalid"), (news.Node, news.Kind));
        Assert.Contains(cause, news.Message);
    }

    private string[] NodeArguments(string toml) =>
        [
            "node",
            "--data",
            _folder["node"],
            "--config",
            _folder.Write("node.toml", $"{toml}\n[mqtt]\nbroker = '{_station.Broker}'\n"),
        ];

    private Task<Run> SendAsync(string toml) =>
        Snowradar.RunAsync(
            "send",
            "bench",
            "settings",
            "--broker",
            $"{_station.Broker}",
            "--file",
            _folder.Write("change.toml", toml)
        );
}
