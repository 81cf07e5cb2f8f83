using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SnowRadar.Station;
using SnowRadar.Telemetry.Messages;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Tests.Lasting;

/// <summary>What other programs depend on. A line that goes or changes breaks them.</summary>
public class SnapshotTests
{
    [Fact]
    public void Commands_and_flags()
    {
        static IEnumerable<string> Lines(Command command, string path) =>
            command
                .Subcommands.SelectMany(inner => Lines(inner, $"{path} {inner.Name}"))
                .Concat(
                    command.Options.Select(option =>
                        $"{path} {string.Join(' ', option.Aliases.Prepend(option.Name))} {option.HelpName}".TrimEnd()
                    )
                )
                .Prepend(string.Join(' ', command.Arguments.Select(argument => argument.Name).Prepend(path)));
        Snapshot.AssertKept("commands", Lines(Program.CreateCommands(), "snowradar"));
    }

    [Fact]
    public void Topics_keys_and_flags()
    {
        MessageJson json = MessageJson.Default;
        JsonTypeInfo[] messages =
        [
            json.ResultRecord,
            json.ProfileRecord,
            json.EventRecord,
            json.HealthRecord,
            json.Command,
            json.Reply,
            json.FilePiece,
            json.Ack,
        ];
        Snapshot.AssertKept(
            "messages",
            [
                .. Enum.GetValues<Channel>().Select(channel => Topics.Of("NODE", channel)),
                .. messages.SelectMany(message =>
                    message.Properties.Where(key => !key.IsExtensionData).Select(key => $"{message.Type.Name} {key.Name}")
                ),
                .. Flag.Explanations.Keys.Select(flag => $"flag {flag}"),
            ]
        );
        Assert.Subset(
            Flag.Explanations.Keys.ToHashSet(),
            Enum.GetNames<Dsp.Backscatter.Doubts>()[1..]
                .Select(System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName)
                .ToHashSet()
        );
    }

    [Fact]
    public async Task Routes_and_their_keys()
    {
        using var folder = new TempFolder();
        await using BaseStation station = await LoopbackStation.StartAsync(new StationSettings(folder.Path));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        JsonNode description = JsonNode.Parse(await http.GetStringAsync($"{station.Dashboard}api/v1/openapi.json"));
        Snapshot.AssertKept(
            "routes",
            [
                .. description["paths"]
                    .AsObject()
                    .SelectMany(path =>
                        path.Value.AsObject()
                            .Select(verb =>
                                $"{verb.Key} {path.Key} {string.Join(' ', verb.Value["parameters"]?.AsArray().Select(each => each["name"]) ?? [])}".TrimEnd()
                            )
                    ),
                .. description["components"]
                    ["schemas"]
                    .AsObject()
                    .Where(schema => !schema.Key.EndsWith("Record", StringComparison.Ordinal))
                    .SelectMany(schema => schema.Value["properties"]?.AsObject().Select(key => $"{schema.Key} {key.Key}") ?? []),
            ],
            // A route may gain parameters, so each is a promise of its own.
            lines =>
                lines
                    .Select(line => line.Split(' '))
                    .SelectMany(words => words[2..].Prepend("").Select(word => $"{words[0]} {words[1]} {word}"))
        );
    }
}
