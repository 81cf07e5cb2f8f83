using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SnowRadar.Cli.Tests;

/// <summary>
/// Synthetic cases whose answers were computed independently of this program. [value, tolerance] is a measured number.
/// </summary>
public class KnownAnswerTests(ITestOutputHelper output)
{
    public static TheoryData<string> Cases =>
        [
            .. Directory
                .GetFiles(Snowradar.Case(""), "*expected.json", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Snowradar.Case(""), path))
                .Order(),
        ];

    [Theory, MemberData(nameof(Cases))]
    public async Task The_answer_is_the_known_one(string name)
    {
        JsonNode known = JsonNode.Parse(File.ReadAllText(Snowradar.Case(name)));
        string folder = Path.GetDirectoryName(Snowradar.Case(name));
        string[] arguments =
        [
            .. known["arguments"]
                .AsArray()
                .Select(each => (string)each)
                .Select(each => File.Exists(Path.Combine(folder, each)) ? Path.Combine(folder, each) : each),
        ];

        JsonObject[] rows = (await Snowradar.RunAsync([.. arguments, "--format", "json"])).Rows((string)known["list"]);

        Assert.Equal(known["rows"].AsArray().Count, rows.Length);
        foreach ((JsonNode expected, JsonObject row) in known["rows"].AsArray().Zip(rows))
        {
            foreach ((string key, JsonNode value) in expected.AsObject())
            {
                if (value is not JsonArray measured)
                    Assert.True(JsonNode.DeepEquals(value, row[key]), key);
                else
                    Assert.Equal((double)measured[0], (double)row[key], (double)measured[1]);
                if (value is JsonArray && key.StartsWith("sigma0", StringComparison.Ordinal))
                    output.WriteLine($"{key}: off by {(double)row[key] - (double)value[0]:0.000} dB");
            }
        }
    }

    [Theory]
    [InlineData("-8.2", "model near-range --range-m 2.18 --extinction-per-m 0.0505", "delta_db", 0.02)]
    [InlineData("6.81", "model interface --snow-permittivity 1.17 --permittivity 3.5", "amplitude_ratio", 0.005)]
    [InlineData("0.4", "model depth --low-freq-ghz 5 --high-freq-ghz 14 --difference-db -13", "spectral_ratio_db", 0.02)]
    [InlineData("0.5", "model pulse --path-m 0 --pulse-rms-m 0.1 --extinction-per-m 0", "relative_echo", 1e-9)]
    [InlineData(
        "1",
        "model burial --height-m 10 --beamwidth-deg 5.72958 --incidence-deg 45 --pulse-ns 2 --depth-m 3",
        "flat_earth_burial_depth_m",
        1e-5
    )]
    public async Task The_other_models_give_their_closed_forms(string expected, string command, string key, double tolerance) =>
        Assert.Equal(double.Parse(expected, null), (double)(await Snowradar.RowsAsync(command.Split(' ')))[0][key], tolerance);

    [Fact]
    public async Task Output_is_the_same_bytes_on_any_number_of_cores_and_in_any_locale_and_time_zone()
    {
        async Task<string> RunAsync(string cores, string locale, string zone, params string[] arguments)
        {
            using var child = new Child(
                new ProcessStartInfo(Snowradar.Executable, arguments)
                {
                    Environment =
                    {
                        ["DOTNET_PROCESSOR_COUNT"] = cores,
                        ["LC_ALL"] = locale,
                        ["TZ"] = zone,
                    },
                }
            );
            Assert.Equal(0, await child.EndAsync());

            // Progress is told only on a slow machine.
            return string.Join(
                '\n',
                child.Output.Split('\n').Where(line => !line.EndsWith("looks done.", StringComparison.Ordinal))
            );
        }
        foreach (
            string[] command in new string[][]
            {
                ["process", Snowradar.Case("ku-quadpol/campaign.toml"), "--format", "csv"],
                ["inspect", Snowradar.Case("models/Ku02191349.mdt")],
            }
        )
            Assert.Equal(await RunAsync("1", "C", "UTC", command), await RunAsync("7", "tr_TR.UTF-8", "Asia/Kathmandu", command));
    }
}
