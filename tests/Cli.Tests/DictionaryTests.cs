using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

/// <summary>The dictionary of fields, flags and events, against the code and the manual.</summary>
public class DictionaryTests
{
    // The first that fits counts.
    private static readonly (string Ending, string Unit)[] Units =
    [
        ("_per_m", "1/m"),
        ("_kg_m3", "kg/m³"),
        ("_db", "dB"),
        ("_deg", "°"),
        ("_ghz", "GHz"),
        ("_mm", "mm"),
        ("_m", "m"),
        ("_s", "s"),
        ("_c", "°C"),
        ("_v", "V"),
    ];

    [Fact]
    public void Every_key_of_every_record_has_an_entry()
    {
        static IEnumerable<string> KeysOf(JsonTypeInfo type) =>
            type.Properties.Where(key => !key.IsExtensionData).Select(key => key.Name);
        MessageJson json = MessageJson.Default;

        Assert.Equal(KeysOf(json.ResultRecord), Fields.OfResults.Select(field => field.Key));
        Assert.Equal(KeysOf(json.ProfileRecord), Fields.OfProfiles.Select(field => field.Key));
        Assert.Equal(KeysOf(json.EventRecord), Fields.OfEvents.Select(field => field.Key));
        Assert.Equal(KeysOf(json.HealthRecord), Fields.OfHealth.Select(field => field.Key));
    }

    [Fact]
    public void An_entry_agrees_with_its_key() =>
        Assert.All(
            Fields.All,
            field =>
            {
                Assert.Equal(
                    Array.Find(Units, unit => field.Key.EndsWith(unit.Ending, StringComparison.Ordinal)).Unit ?? field.Unit,
                    field.Unit
                );
                Assert.Equal(field.LowKey is null, field.HighKey is null);
                Assert.True(field.Averaging != Averaging.MeanPower || field.Unit == "dB");
                Assert.True(field.Averaging != Averaging.MeanAngle || field.Unit == "°");
                if (field.Averaging != Averaging.None)
                    Assert.Contains(field.ValueType, new[] { typeof(double), typeof(long), typeof(int) });
            }
        );

    [Fact]
    public void Polarisations_and_intervals_follow_from_one_entry()
    {
        Field hv = Fields.Find(Channel.Result, "sigma0_hv_db"),
            low = Fields.Find(Channel.Result, hv.LowKey);

        Assert.Equal(("hv", "sigma0_hv_high_db", Averaging.MeanPower), (hv.Polarisation, hv.HighKey, hv.Averaging));
        Assert.Equal(("sigma0_hv_db", "dB", Averaging.Least, null), (low.IntervalOf, low.Unit, low.Averaging, low.CfName));
        Assert.Equal(-21, low.NumberIn(Made.Result(0) with { Sigma0HvLowDb = -21 }));
        Assert.Null(low.NumberIn(Made.Health(0)));
        Assert.Null(Fields.Find(Channel.Health, "supply_v").LowKey);
    }

    [Fact]
    public void Every_flag_is_explained_and_every_doubt_of_the_core_is_a_flag()
    {
        HashSet<string> flags = [.. Flag.Explanations.Keys];

        Assert.Equal(
            flags.Order(),
            typeof(Flag).GetFields(BindingFlags.Public | BindingFlags.Static).Select(name => (string)name.GetValue(null)).Order()
        );
        Assert.Subset(flags, Enum.GetNames<Doubts>().Skip(1).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName).ToHashSet());
    }

    [Fact]
    public void The_events_are_those_that_the_code_reports()
    {
        // A kind follows a severity or a faulty device, opens a season's news, or is handed on under a name that ends in "failed".
        const string Kind =
            @"(?:Severity\.\w+,|new News\(|ournal\.Fault\([^,]+,)\s*""(?<kind>[a-z_]+)""|""(?<kind>[a-z_]+_failed)""";

        Assert.Equal(
            EventKinds.Explanations.Keys.Order(),
            CodeOf("Edge", "Edge.Processing", "Telemetry")
                .SelectMany(code => Regex.Matches(code, Kind))
                .Select(found => found.Groups["kind"].Value)
                .Distinct()
                .Order()
        );
    }

    [Theory]
    [InlineData("Formats/Products/WorkbookProduct.cs", @"\[""(\w+)""\] = ")]
    [InlineData("Cli/Printing/ResultPrinter.cs", @"(?m)^ +""(\w+)"",$")]
    [InlineData("Station/Dashboard/views.js", @"'([a-z0-9]+_\w+)'")]
    [InlineData("Station/Dashboard/node.js", @"line\('(\w+)'")]
    [InlineData("Station/Dashboard/fleet.js", @"health\.(\w+)")]
    public void A_chosen_set_of_columns_or_charts_names_only_known_keys(string file, string key)
    {
        HashSet<string> named =
        [
            .. Regex.Matches(File.ReadAllText(Repository.PathOf($"src/{file}")), key).Select(found => found.Groups[1].Value),
        ];

        Assert.NotEmpty(named);
        Assert.Subset(Fields.All.Select(field => field.Key).Concat(Flag.Explanations.Keys).ToHashSet(), named);
    }

    [Fact]
    public void The_manuals_page_is_the_dictionary()
    {
        string path = Repository.PathOf("docs/dictionary.md"),
            page = DictionaryPage.Write();
        if (Environment.GetEnvironmentVariable("SNOWRADAR_WRITE_DOCS") == "1")
            File.WriteAllText(path, page);

        Assert.True(
            page == File.ReadAllText(path),
            "docs/dictionary.md is out of date. Run this test with SNOWRADAR_WRITE_DOCS=1."
        );
    }

    private static IEnumerable<string> CodeOf(params string[] projects) =>
        projects
            .SelectMany(project => Directory.GetFiles(Repository.PathOf($"src/{project}"), "*.cs", SearchOption.AllDirectories))
            .Select(File.ReadAllText);
}
