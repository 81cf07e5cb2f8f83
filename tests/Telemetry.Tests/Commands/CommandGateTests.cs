using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Tests.Commands;

public sealed class CommandGateTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Obedient _node = new() { TrustedTime = Made.Start };
    private readonly Command _scan = Command.Create(CommandAction.Scan, Made.Start, TimeSpan.FromMinutes(5));
    private readonly FakeTimeProvider _time = new();
    private Outbox _outbox;
    private CommandGate _gate;

    public CommandGateTests() => Restart();

    public void Dispose()
    {
        _outbox.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_command_runs_once_and_its_reply_is_repeated_even_after_a_restart_and_its_expiry()
    {
        Reply first = await SendAsync(_scan);
        Restart();
        _node.TrustedTime = Made.Start.AddDays(1);

        Assert.Equal(first, await SendAsync(_scan));
        Assert.True(first.Ok);
        Assert.Single(_node.Obeyed);
    }

    [Fact]
    public async Task A_command_that_a_restart_cut_short_fails_and_is_not_run_again()
    {
        _node.Working = new TaskCompletionSource().Task;
        _ = SendAsync(_scan);
        Assert.Null(await SendAsync(_scan));
        Restart();

        Assert.Contains("restarted", (await SendAsync(_scan)).Message);
        Assert.Single(_node.Obeyed);
    }

    [Fact]
    public async Task Stale_retained_and_overlong_commands_never_reach_the_node()
    {
        Assert.Contains("retained", (await SendAsync(_scan, isRetained: true)).Message);
        Assert.Contains("expired", (await SendAsync(_scan with { Expires = Made.Start.AddSeconds(-1) })).Message);
        Assert.Contains("at most 7 days", (await SendAsync(_scan with { Expires = Made.Start.AddYears(1) })).Message);
        Assert.Empty(_node.Obeyed);
    }

    [Fact]
    public async Task With_no_clock_only_the_answer_to_this_runs_challenge_is_obeyed()
    {
        _node.TrustedTime = null;
        string old = (await SendAsync(_scan)).Challenge;
        Restart();
        Reply again = await SendAsync(_scan with { Challenge = old });
        Assert.Empty(_node.Obeyed);

        Assert.True((await SendAsync(_scan with { Challenge = again.Challenge })).Ok);
    }

    [Theory]
    [InlineData(119, true)]
    [InlineData(121, false)]
    public async Task A_challenge_holds_for_two_minutes(int seconds, bool isObeyed)
    {
        _node.TrustedTime = null;
        string challenge = (await SendAsync(_scan)).Challenge;
        _time.Advance(TimeSpan.FromSeconds(seconds));

        Assert.Equal(isObeyed, (await SendAsync(_scan with { Challenge = challenge })).Ok);
    }

    [
        Theory,
        InlineData(CommandAction.Scan),
        InlineData(CommandAction.Settings),
        InlineData(CommandAction.Fetch),
        InlineData(CommandAction.Reprocess)
    ]
    public async Task Mangled_commands_end_in_a_reply_or_in_silence(CommandAction action)
    {
        Command whole = action switch
        {
            CommandAction.Settings => _scan with { Action = action, Settings = "[scan]\nspots = 4" },
            CommandAction.Fetch => _scan with { Action = action, Scan = "scan-1", Offset = 2048, MostBytes = 4096 },
            CommandAction.Reprocess => _scan with
            {
                Action = action,
                Reprocess = new()
                {
                    From = Made.Start,
                    Calibration = "newest",
                    TargetSizeM = 0.3,
                },
            },
            _ => _scan,
        };
        var random = new Random(1);
        for (int round = 0; round < Mutation.Rounds(1000); round++)
            await _gate.HandleAsync(
                new Incoming(
                    "",
                    random.Mutate(
                        JsonSerializer.SerializeToUtf8Bytes(whole with { Id = $"{round}" }, MessageJson.Default.Command)
                    ),
                    false
                ),
                default
            );
        Assert.All(_node.Obeyed, command => Assert.True(command.Expires >= Made.Start && command.FindFault() is null));
        Assert.Equal(_node.Obeyed.Count, _node.Obeyed.DistinctBy(command => command.Id).Count());
    }

    private void Restart()
    {
        _outbox?.Dispose();
        _outbox = new Outbox(_folder.Path, new DeliveryOptions());
        _gate = new CommandGate(_node, _outbox, _time);
    }

    private Task<Reply> SendAsync(Command command, bool isRetained = false) =>
        _gate.HandleAsync(
            new Incoming("", JsonSerializer.SerializeToUtf8Bytes(command, MessageJson.Default.Command), isRetained),
            default
        );
}
