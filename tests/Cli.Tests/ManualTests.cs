using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SnowRadar.Cli.Tests.Lasting;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

public sealed class ManualTests(DemoData demo) : IClassFixture<DemoData>, IDisposable
{
    // These open ports or devices, so the tests of the node and the station run them on ports of their own.
    private static readonly string[] Services = ["station", "send", "backup", "emulate", "node", "doctor", "calibrate", "safe"];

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
    public void Every_flag_is_in_it() => Assert.All(Flag.Explanations.Keys, flag => Assert.Contains($"`{flag}`", Manual));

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
        _folder.Write("pit.csv", Regex.Match(Manual, "```csv\n(thickness.*?)```", RegexOptions.Singleline).Groups[1].Value);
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

        Snapshot.AssertKept("answers", keys);
    }

    /// <summary>The page's C# is built against the packed library, by packaging/check-library.</summary>
    [Fact]
    public async Task Its_Python_runs_and_gives_the_true_sigma0()
    {
        string python = await ExternalProgram.RequirePythonAsync("netCDF4");
        _folder.Copy(Snowradar.Case("ku-quadpol"));
        MatchCollection examples = Regex.Matches(Manual, "```python\n(.*?)```", RegexOptions.Singleline);
        Assert.NotEmpty(examples);

        foreach (Match example in examples)
        {
            var start = new ProcessStartInfo(python, ["-c", example.Groups[1].Value]) { WorkingDirectory = _folder.Path };
            start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
            using var child = new Child(start);
            Assert.True(await child.EndAsync() == 0, child.Output);

            // The campaign was synthesised with this σ⁰ in vv at 20°.
            Assert.Contains(
                Regex.Matches(child.Output, @"-\d+\.\d+"),
                number => Math.Abs(double.Parse(number.Value, CultureInfo.InvariantCulture) + 10.05) <= 0.15
            );
        }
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
            "/etc/snowradar/node.toml" => Repository.PathOf("hardware/profiles/litevna-tower.toml"),
            _ when Regex.IsMatch(word, "^(tests|hardware)/") => Repository.PathOf(word),
            _ when isOutput || Regex.IsMatch(word, @"^\w+\.[a-z]\w+$") => _folder[word],
            _ => word,
        };
}
