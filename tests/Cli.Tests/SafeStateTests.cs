using System.Text.Json.Nodes;
using SnowRadar.Cli.Nodes;
using SnowRadar.Formats.Files;

namespace SnowRadar.Cli.Tests;

public sealed class SafeStateTests : IDisposable
{
    private const string Stepper = """
        [mount]
        driver = "stepper"
        settle = "0 s"
        tilt = { min_deg = 0, max_deg = 120, step_pin = 17, direction_pin = 27, enable_pin = 22, home_pin = 5, steps_per_deg = 10, speed_deg_per_s = 500, acceleration_deg_per_s2 = 10000 }

        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("HUP")]
    [InlineData("TSTP")]
    [InlineData("USR1")]
    public async Task A_signal_ends_a_node_in_good_order(string signal)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "These are Linux's signals.");

        // A test runner may have been started with some signals ignored, which its children would inherit.
        using var node = new Child(
            "env",
            "--default-signal",
            Snowradar.Executable,
            "node",
            "--config",
            Write("bench = {}", Stepper)
        );
        await Eventually.TrueAsync(() => node.Output.Contains("has started"));

        await Child.RunAsync("/bin/sh", "-c", $"kill -{signal} {node.Process.Id}");

        Assert.Equal(0, await node.EndAsync());
    }

    [Fact]
    public async Task The_outputs_are_safe_before_anything_else_is_done()
    {
        await using var rig = new NodeRig(NodeFile.Read(Write("bench = {}", Stepper)), TestContext.Current.CancellationToken);
        Assert.True(rig.Bench.Hardware.Pins.Output(22));
    }

    [Fact]
    public async Task The_unit_s_command_needs_no_disk_or_password_and_leaves_a_running_node_alone()
    {
        string unit = File.ReadAllText(Repository.PathOf("hardware/systemd/snowradar-node.service"));
        Assert.Matches(@"(?s)ExecStart=/usr/bin/snowradar node( [^\n]+\n).*ExecStopPost=-/usr/bin/snowradar safe\1", unit);
        string settings = Write("", "[mount]\ndriver = 'fixed'\nincidence_deg = 40", "password_file = 'lost'");

        await Snowradar.SucceedAsync("safe", "--config", settings);
        Assert.False(Directory.Exists(_folder["data"]));

        using IDisposable running = DataFolder.Lock(_folder["data"], "node");
        Run refused = await Snowradar.RunAsync("safe", "--config", settings);
        Assert.Equal((1, true), (refused.ExitCode, refused.Error.Contains("in use")));
    }

    [Fact]
    public async Task Pins_that_cannot_be_reached_make_it_fail()
    {
        Run run = await Snowradar.RunAsync("safe", "--config", Write("gpio = { driver = 'libgpiod2', chip = 255 }", Stepper));
        Assert.Equal((1, true), (run.ExitCode, run.Error.Contains("2 outputs could not be made safe")));
    }

    [Fact]
    public async Task Calibrate_fits_the_inclinometer_and_the_doctor_misses_it_until_then()
    {
        string settings = Write("bench = {}", Stepper + "inclinometer = {}");
        Assert.Contains("has not been fitted", (await Snowradar.RunAsync("doctor", "--config", settings)).Output);

        JsonObject fit = (await Snowradar.RunAsync("calibrate", "--config", settings, "--inclinometer", "--format", "json")).Rows(
            "inclinometers"
        )[0];

        Assert.Equal(0.04, (double)fit["offset_x_g"], 0.003);
        Assert.Equal(1.02, (double)fit["gain_x"], 0.003);
        Assert.DoesNotContain("has not been fitted", (await Snowradar.RunAsync("doctor", "--config", settings)).Output);
    }

    private string Write(string first, string mount, string mqtt = "") =>
        _folder.Write(
            "node.toml",
            $$"""
            {{first}}
            node = { name = "safe", data = "data", trust_clock = true }
            site = { height_m = 5 }
            scan = { incidence_deg = 40 }
            {{mount}}
            [mqtt]
            broker = "127.0.0.1:{{Child.FreePort()}}"
            {{mqtt}}
            [[radar]]
            name = "Ku"
            start_ghz = 13
            stop_ghz = 14
            points = 101
            analyser = { driver = "pna", tcp = "127.0.0.1" }
            antenna = { beamwidth_deg = 10 }
            """
        );
}
