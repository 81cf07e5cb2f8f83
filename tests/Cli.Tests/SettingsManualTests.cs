using System.Text.RegularExpressions;
using SnowRadar.Cli.Nodes;
using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Formats;
using SnowRadar.Station;

namespace SnowRadar.Cli.Tests;

/// <summary>Learns each table's keys from how the reader refuses a stray one, and looks for them in that table's rows.</summary>
public sealed class SettingsManualTests : IDisposable
{
    private const string Stray = "qqqqqqqqqqqqqqqqqqqq";

    private const string OptionalNodeTables = """
        [radar.channels]
        [radar.converter]
        [radar.gate]
        [radar.drift]
        reflector_range_m = 8
        [[radar.retrieval.pit]]
        time = "2026-01-01T00:00:00Z"
        swe_mm = 0
        [[radar.band]]
        name = "all"
        start_ghz = 5.0
        stop_ghz = 5.8
        [[scan.look]]
        incidence_deg = 10
        [scan.reference]
        incidence_deg = 80
        [mount.park]
        incidence_deg = 0
        [limits]
        [archive]
        [gpio]
        [[sensor]]
        kind = "ina219"
        [[sensor]]
        kind = "bme280"
        [[sensor]]
        kind = "one-wire"
        id = "28-000005e2fdc3"
        [[sensor]]
        kind = "gps"
        serial = "/dev/gps"
        """;

    private const string StationTables = """
        [station]
        [http]
        [broker]
        [mqtt]
        [alerts]
        [[node]]
        name = "tower"
        password_file = "any"
        """;

    private readonly TempFolder _folder = new();

    public SettingsManualTests() => _folder.Write("any", "text");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_key_of_a_campaign_is_under_its_own_table() => AssertListed(CampaignKeys(), Rows("campaigns"));

    [Fact]
    public void Every_key_of_a_node_is_under_its_own_table() =>
        AssertListed(
            NodeKeys(),
            [
                .. Rows("node-settings"),
                .. Rows("telemetry", "mqtt"),
                .. Rows("campaigns", before: "Only in a campaign")
                    .Select(key => key.StartsWith("site.", StringComparison.Ordinal) ? key : $"radar.{key}"),
            ]
        );

    [Fact]
    public void Every_key_of_a_station_is_under_its_own_table() =>
        AssertListed(StationKeys(), [.. Rows("station"), .. Rows("telemetry", "mqtt"), "version"]);

    /// <summary>Some keys are read only for one driver or model. This fails until a sample here has it.</summary>
    [Fact]
    public void The_samples_reach_every_key_in_the_sources()
    {
        const string Getter =
            @"(?:Number|Numbers|Text|Boolean|Choices?(?:<\w+>)?|Duration|Time|Path|Files?|Pin|ByFrequency|Authority(?:File)?)";
        string[] inSources =
        [
            .. Directory
                .GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
                .Where(code => code.Contains("SettingsTable"))
                .SelectMany(code => Captures(code, Getter + @"\(\s*(?:\w+,\s+)?""([a-z_0-9]+)""")),
        ];

        Assert.Contains("height_m", inSources);
        Assert.Empty(
            inSources.Except([.. CampaignKeys().Concat(NodeKeys()).Concat(StationKeys()).Select(key => key.Split('.')[^1])])
        );
    }

    /// <summary>The manual says once that every secret's <c>_file</c> has an <c>_env</c> beside it.</summary>
    private static void AssertListed(IEnumerable<string> keys, IEnumerable<string> rows)
    {
        string[] missing = [.. keys.Select(key => Regex.Replace(key, "_env$", "_file")).Except(rows)];
        Assert.True(missing.Length == 0, $"Not in the manual, or a table that no sample has: {string.Join(", ", missing)}");
    }

    /// <summary>The dotted keys in a page's tables of settings. A row with no table belongs to the one above.</summary>
    /// <param name="onlyTable">For a page about one table, whose rows therefore name none.</param>
    private static IEnumerable<string> Rows(string page, string onlyTable = null, string before = null)
    {
        string text = File.ReadAllText(Repository.PathOf($"docs/{page}.md")),
            head = onlyTable is null ? @"\| Table \| Key" : @"\| Key";
        foreach (
            string rows in Captures(
                before is null ? text : text[..text.IndexOf(before, StringComparison.Ordinal)],
                $@"(?m)^{head} \| Meaning \| Default \|\n((?:\|.*\n)+)"
            )
        )
        {
            string[] tables = [onlyTable ?? ""];
            foreach (
                string[] cells in rows.TrimEnd().Split('\n').Skip(1).Select(row => row.Split('|', StringSplitOptions.TrimEntries))
            )
            {
                if (onlyTable is null && cells[1] != "")
                    tables = [.. cells[1].Split(", ").Select(table => table.Split(' ')[0])];
                foreach (string key in Captures(cells[onlyTable is null ? 2 : 1], @"`(\w+)`"))
                {
                    foreach (string table in tables)
                        yield return Dotted(table, key);
                }
            }
        }
    }

    private static IEnumerable<string> Captures(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);

    private static string Dotted(string table, string key) => table == "" ? key : $"{table}.{key}";

    private static string CampaignWith(string antenna, string target) =>
        $"""
            [site]
            height_m = 5
            [antenna]
            {antenna}
            [calibration]
            {target}
            range_m = 5
            file = "any"
            [channels]
            [gate]
            [drift]
            [retrieval]
            interferometry = true
            [[retrieval.pit]]
            time = "2026-01-01T00:00:00Z"
            swe_mm = 0
            [[band]]
            name = "Ku"
            start_ghz = 13
            stop_ghz = 14
            [[look]]
            incidence_deg = 40
            files = "sample.toml"
            """;

    private IEnumerable<string> CampaignKeys() =>
        KeysOf(
            Campaign.Read,
            CampaignWith("beamwidth_deg = 10", "target = 'sphere'\ndiameter_m = 0.3"),
            CampaignWith(
                "model = 'pattern'\npattern = [[13.5, 0, 0], [13.5, 5, -3], [13.5, 10, -12], [13.5, 15, -27]]",
                "target = 'trihedral'\nedge_m = 0.3"
            ),
            CampaignWith(
                "model = 'plane-wave'\nhorizontal_diameter_m = 1\nvertical_diameter_m = 1",
                "target = 'plate'\nside_m = 0.3"
            ),
            CampaignWith("e_plane_deg = 10\nh_plane_deg = 12", "target = 'plate'\narea_m2 = 0.1")
        );

    private IEnumerable<string> NodeKeys() =>
        KeysOf(
            path => NodeFile.Read(path),
            [
                .. Enum.GetValues<AnalyserDriver>()
                    .Select(analyser => SettingsTemplate.For("a", analyser, MountDriver.Fixed, false)),
                .. Enum.GetValues<MountDriver>().Select(mount => SettingsTemplate.For("a", AnalyserDriver.Pna, mount, false)),
                SettingsTemplate.For("a", AnalyserDriver.Litevna, MountDriver.Stepper, isBench: true) + OptionalNodeTables,
            ]
        );

    private IEnumerable<string> StationKeys() => KeysOf(path => StationFile.Read(path, null), StationTables);

    private IEnumerable<string> KeysOf(Func<string, object> read, params string[] samples)
    {
        HashSet<string> keys = [],
            tables = [];
        foreach (string sample in samples.Select(sample => $"\n{sample}\n"))
        {
            foreach (Match head in Regex.Matches(sample, @"(?m)\A|^\[+([\w.]+)\]+.*\n"))
            {
                string table = head.Groups[1].Value;
                _folder.Write("sample.toml", sample.Insert(head.Index + head.Length, $"{Stray} = 1\n"));
                string refusal = Assert.Throws<InputException>(() => read(_folder["sample.toml"])).Message;
                Match known = Regex.Match(refusal, $@"{Stray}.*Known here: (.*)\.$");
                Assert.True(known.Success, refusal);
                tables.Add(table);
                keys.UnionWith(known.Groups[1].Value.Split(", ").Select(key => Dotted(table, key)));
            }
        }
        return keys.Except(tables);
    }
}
