using System.Text;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Analysers;

namespace SnowRadar.Edge.Tests.Radars;

/// <summary>An analyser comes as its last user left it, and with whatever firmware it has.</summary>
public class AnalyserStateTests
{
    public static MatrixTheoryData<AnalyserDriver, string> LeftOn =>
        new(
            [
                AnalyserDriver.CopperMountain,
                AnalyserDriver.Ena,
                AnalyserDriver.Pna,
                AnalyserDriver.Fieldfox,
                AnalyserDriver.Hp,
                AnalyserDriver.Librevna,
            ],
            ["log sweep", "averaging", "correction"]
        );

    [Theory, MemberData(nameof(LeftOn))]
    public void What_is_switched_on_at_the_front_panel_spoils_no_sweep(AnalyserDriver driver, string what)
    {
        var tower = new Tower(Tower.Template(driver).Replace("points = 201", "points = 21"));
        FrontPanel panel = ((IHasFrontPanel)tower.Analyser).Panel;
        List<(int Length, float First, float Middle)> given = [];
        tower.Bench.FrontEnds[0].Measured += (trace, _) => given.Add((trace.Length, trace.Re[0], trace.Re[trace.Length / 2]));

        // Before the first connection, and then during it.
        for (int round = 0; round < 2; round++)
        {
            panel.IsLogSweep = what == "log sweep" && driver != AnalyserDriver.Fieldfox;
            (panel.IsAveraging, panel.IsCorrecting) = (what == "averaging", what == "correction");

            Trace got = Sweep(tower)[Polarisation.Vv];

            Assert.Contains(
                given,
                each => each.Length == 21 && Math.Abs(each.First - got.Re[0]) + Math.Abs(each.Middle - got.Re[10]) < 1e-8
            );
            Assert.False(panel.IsLogSweep || panel.IsAveraging || panel.IsCorrecting);
        }
    }

    [Theory]
    [InlineData(AnalyserDriver.Pna)]
    [InlineData(AnalyserDriver.Hp)]
    [InlineData(AnalyserDriver.Librevna)]
    public void Switching_a_correction_off_is_an_event_and_a_setting_keeps_it_on(AnalyserDriver driver)
    {
        foreach (bool isKept in new[] { false, true })
        {
            var tower = new Tower(
                Tower
                    .Template(driver)
                    .Replace("[20, 30, 40, 50]", "40")
                    .Replace("# power_pin", isKept ? "correction = true\n#" : "#")
            );
            FrontPanel panel = ((IHasFrontPanel)tower.Analyser).Panel;
            panel.IsCorrecting = true;

            tower.Time.Run(() => tower.NewNode().RunScansAsync(1, default));

            Assert.Equal((isKept, isKept ? 0 : 1), (panel.IsCorrecting, tower.Events("analyser_correction_changed").Count));
        }
    }

    [Theory]
    [InlineData(AnalyserDriver.Fieldfox)]
    [InlineData(AnalyserDriver.Librevna)]
    public void A_release_that_does_not_know_these_queries_still_sweeps(AnalyserDriver driver)
    {
        var tower = new Tower(Tower.Template(driver));
        ((IHasFrontPanel)tower.Analyser).Panel.HasCommands = false;
        Assert.Contains(Sweep(tower)[Polarisation.Vv].Re, sample => sample != 0);
        Assert.Equal(1, tower.Analyser.Connections);
    }

    [Fact]
    public void A_FieldFox_s_change_of_mode_is_waited_out()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Fieldfox));
        Sweep(tower);
        Assert.Equal(1, tower.Analyser.Connections);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_V2_with_64_registers_is_known_again_after_it_has_swept(bool byAnotherProgram)
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.NanovnaV2));
        var unit = (NanoVnaV2Emulator)tower.Analyser;
        unit.RegisterCount = 64;
        Sweep(tower);
        if (byAnotherProgram)
            unit.OpenSerial().Write([0x20, 0x30, 0]);

        tower.Devices = new NodeDevices(tower.Settings, tower.Bench.Hardware, tower.Time);
        Sweep(tower);

        Assert.Equal((2.4e9, 2.9e9), tower.Bench.FrontEnds[0].Transmitted);
    }

    [Theory]
    [InlineData("", 1, 3)]
    [InlineData("point_averages = 80\npower_level = 1", 80, 1)]
    public void A_V2_s_averaging_and_power_are_set(string settings, int averages, int level)
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Litevna).Replace("# power_pin", $"{settings}\n#"));
        var unit = (NanoVnaV2Emulator)tower.Analyser;
        (unit.Averages, unit.PowerLevel) = (20, 0);

        Sweep(tower);

        Assert.Equal((averages, level, 1), (unit.Averages, unit.PowerLevel, unit.Connections));
    }

    [Fact]
    public void Old_V2_firmware_refuses_the_settings_that_it_has_no_register_for()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.NanovnaV2).Replace("# power_pin", "power_level = 0\n#"));
        ((NanoVnaV2Emulator)tower.Analyser).RegisterCount = 64;
        Assert.Contains("firmware", Assert.Throws<DeviceException>(() => Sweep(tower)).Message);
    }

    [Theory]
    [InlineData("", 255)]
    [InlineData("power_level = 2", 2)]
    public void A_NanoVNA_s_power_is_set(string settings, int level)
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Nanovna).Replace("# power_pin", $"{settings}\n#"));
        var unit = (NanoVnaEmulator)tower.Analyser;
        unit.PowerLevel = 0;
        Sweep(tower);
        Assert.Equal(level, unit.PowerLevel);
    }

    [Fact]
    public void The_NanoVNA_emulator_lists_its_frequencies_and_data()
    {
        var time = new VirtualTime();
        using Stream wire = LoneInstrument.Create("nanovna", time).OpenSerial();
        string[] Ask(string command)
        {
            wire.Write(Encoding.ASCII.GetBytes(command + "\r"));
            time.Advance(TimeSpan.FromSeconds(1));
            string text = "";
            byte[] buffer = new byte[8192];
            while (!text.Contains(command) || !text.EndsWith("ch> ", StringComparison.Ordinal))
                text += Encoding.ASCII.GetString(buffer, 0, wire.Read(buffer));
            return text[text.IndexOf(command, StringComparison.Ordinal)..].Split("\r\n")[1..^1];
        }

        string[] own = Ask("frequencies");
        Assert.Equal((101, "50000", "900000000"), (own.Length, own[0], own[^1]));
        string[] scanned = Ask("scan 1000000 2000000 3 0b100");
        Assert.Equal(["1000000", "1500000", "2000000"], Ask("frequencies"));
        Assert.Equal(scanned.Select(line => line.Trim()), Ask("data 1"));
        Assert.Contains("frequencies", Ask("help")[0]);
    }

    private static Sweep Sweep(Tower tower) =>
        tower.Time.Run(() => tower.Devices.Radars[0].SweepAsync(SignalPath.Antenna, default));
}
