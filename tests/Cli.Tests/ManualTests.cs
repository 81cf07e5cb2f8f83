using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SnowRadar.Cli.Tests.Lasting;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

public sealed class ManualTests(DemoData demo) : IClassFixture<DemoData>, IDisposable
{
    // These open ports or devices, so the tests of the node and the station run them on ports of their own.
    private static readonly string[] Services = ["station", "send", "emulate", "node", "doctor", "calibrate"];

    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Order(),
        .. Directory.GetFiles(Repository.PathOf("hardware"), "*.md").Order(),
    ];

    private static readonly string Manual = string.Concat(Pages.Select(File.ReadAllText));

    private readonly TempFolder _folder = new();

    /// <summary>Those with a flag or a file. The others are only names in a sentence.</summary>
    private static IEnumerable<string[]> Commands =>
        Regex
            .Matches(
                Manual.Replace("\\\n", ""),
                @"(?:^ *|`|-u snowradar )snowradar ([a-z][^`#>\n]*(?:--|\.)[^`#>\n]*)",
                RegexOptions.Multiline
            )
            .Select(command => command.Groups[1].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_setting_and_flag_is_in_it()
    {
        const string Getter =
            @"(?:Number|Numbers|Text|Boolean|Choices?(?:<\w+>)?|Duration|Time|Path|Files?|Pin|ByFrequency|Authority)";
        string[] keys =
        [
            .. Directory
                .GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
                .Where(code => code.Contains("SettingsTable"))
                .SelectMany(code =>
                    Regex.Matches(code, Getter + @"\(\s*(?:\w+,\s+)?""([a-z_0-9]+)""").Select(key => key.Groups[1].Value)
                ),
        ];

        Assert.Contains("height_m", keys);
        Assert.All(keys.Concat(Flag.Explanations.Keys).Distinct(), key => Assert.Contains($"`{key}`", Manual));
    }

    [Fact]
    public void Every_command_in_it_parses()
    {
        Assert.Contains(Commands, command => command[0] == "doctor");
        Assert.All(Commands, command => Assert.Empty(Program.CreateCommands().Parse(command).Errors));
    }

    [Fact]
    public async Task Every_command_on_files_runs_and_keeps_its_JSON_keys()
    {
        _folder.Copy(Snowradar.Case("ku-quadpol"));
        File.Copy(Snowradar.Case("snow-on-ice/nadir.s1p"), _folder["nadir.s1p"]);
        File.Copy(Snowradar.Case("models/Ku02191349.mdt"), _folder["Ku02191349.mdt"]);
        _folder.Write("plate.csv", "angle_deg,level_db\n-2,-6.02\n-1,-1.5\n0,0\n1,-1.51\n2,-6.02\n");
        SortedSet<string> keys = new(StringComparer.Ordinal);

        foreach (string[] command in Commands.Where(command => !Services.Contains(command[0])))
        {
            string[] arguments =
            [
                .. command.Select((word, index) => Placed(word, index > 0 && command[index - 1] == "--output")),
            ];
            await Snowradar.SucceedAsync(arguments);
            if (command[0] is not ("model" or "fit" or "profile"))
                continue;

            Run run = await Snowradar.RunAsync([.. arguments.TakeWhile(word => word != "--format"), "--format", "json"]);
            string name = command[0] == "profile" ? command[0] : $"{command[0]} {command[1]}";
            keys.UnionWith(KeysOf(JsonNode.Parse(run.Output)).Select(key => $"{name} {key}"));
        }

        Snapshot.AssertUnchanged("answers", keys);
    }

    private static IEnumerable<string> KeysOf(JsonNode node) =>
        node switch
        {
            JsonObject row => row.SelectMany(pair =>
                KeysOf(pair.Value).Select(inner => $"{pair.Key}.{inner}").DefaultIfEmpty(pair.Key)
            ),
            JsonArray list => list.SelectMany(KeysOf),
            _ => [],
        };

    /// <summary>The program shares this process, so it cannot be given a working folder.</summary>
    private string Placed(string word, bool isOutput) =>
        word switch
        {
            "/var/lib/snowradar/node" => demo.Folder["node"],
            _ when word.StartsWith("tests/", StringComparison.Ordinal) => Repository.PathOf(word),
            _ when isOutput || Regex.IsMatch(word, @"^\w+\.[a-z]\w+$") => _folder[word],
            _ => word,
        };
}
