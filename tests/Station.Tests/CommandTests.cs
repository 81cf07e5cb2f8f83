using System.Collections.Concurrent;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Tests;

public class CommandTests
{
    [Fact]
    public async Task A_command_waits_for_its_node_and_answers_its_challenge()
    {
        await using Site site = await new Site().StartAsync();
        Assert.Equal(
            System.Net.HttpStatusCode.Accepted,
            (await site.CommandAsync("""{"action":"schedule","interval_s":600}""")).StatusCode
        );
        var node = new Obedient();
        site.AddNode(handler: node);

        await Eventually.TrueAsync(() =>
            site.Station.Records.Query(database => Overview.Commands(database, "tower"))[0].Reply is { Ok: true }
        );
        var commander = new Commander("tower", site.Link, Eventually.Patience, site.Time, _ => { });

        Assert.True(
            (
                await commander.SendAsync(
                    Command.Create(CommandAction.Park, site.Time.GetUtcNow(), TimeSpan.FromMinutes(1)),
                    default
                )
            ).Ok
        );
        Assert.Equal(Obedient.Sweeps, await commander.FetchAsync("known", default));
        await Assert.ThrowsAsync<IOException>(() => commander.FetchAsync("unknown", default));
        Assert.Equal(
            [(CommandAction.Schedule, 600), (CommandAction.Park, null)],
            node.Obeyed.Select(command => (command.Action, command.IntervalS))
        );
    }

    [Fact]
    public async Task A_retained_command_is_refused_whether_it_waited_or_came_live()
    {
        await using Site site = await new Site().StartAsync();
        var node = new Obedient { TrustedTime = site.Time.GetUtcNow() };
        BrokerSession sender = await site.ConnectAsync(NodeName.Station);
        for (int sent = 1; sent <= 2; sent++)
        {
            byte[] json = System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(
                Command.Create(CommandAction.Scan, site.Time.GetUtcNow(), TimeSpan.FromHours(1)),
                MessageJson.Default.Command
            );
            await sender.PublishAsync("snowradar/v1/tower/command", json, default, retain: true);
            if (sent == 1)
                site.AddNode(handler: node);
            await Eventually.TrueAsync(() =>
                site.Station.Records.Query(database => Overview.Commands(database, "tower")).Count == sent
            );
        }
        Assert.Empty(node.Obeyed);
    }

    [Fact]
    public async Task An_operator_stops_waiting_for_a_scan_when_its_node_goes_offline()
    {
        await using Site site = await new Site().StartAsync();
        ConcurrentQueue<(string Topic, string Text)> heard = [];
        BrokerSession node = await site.ConnectAsync("tower", heard);
        await node.SubscribeAsync([Topics.Of("tower", Channel.Command)], default);
        await node.PublishAsync(Topics.Of("tower", Channel.Status), "online"u8.ToArray(), default, retain: true);
        var life = TimeSpan.FromSeconds(1);

        Task sending = new Commander("tower", site.Link, life, site.Time, _ => { }).SendAsync(
            Command.Create(CommandAction.Scan, site.Time.GetUtcNow(), life),
            default
        );
        await Eventually.TrueAsync(() => !heard.IsEmpty || sending.IsCompleted);
        await node.PublishAsync(Topics.Of("tower", Channel.Status), "offline"u8.ToArray(), default, retain: true);

        await Eventually.TrueAsync(() => sending.IsCompleted);
        await Assert.ThrowsAsync<TimeoutException>(() => sending);
    }
}
