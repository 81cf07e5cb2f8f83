using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Analysers;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Edge.Tests.Radars;

public class AnalyserQuirkTests
{
    [Theory]
    [InlineData(AnalyserDriver.Nanovna, "points = 201", "points = 203")]
    [InlineData(AnalyserDriver.Litevna, "points = 201", "points = 1025")]
    [InlineData(AnalyserDriver.Hp, "gpib_address = 16", "gpib_address = 9\nif_bandwidth_hz = 10\npower_dbm = -20")]
    public void Awkward_sweeps_work(AnalyserDriver driver, string usual, string awkward) =>
        Assert.Contains("swept", Check(new Tower(Tower.Template(driver).Replace(usual, awkward))));

    [Theory]
    [InlineData(AnalyserDriver.Hp, "points = 201", "points = 200", "the number of points was set to 200 but reads back as 201")]
    [InlineData(AnalyserDriver.NanovnaV2, "points = 201", "points = 1025", "may allow only 1024")]
    [InlineData(AnalyserDriver.Librevna, "# power_pin", "power_dbm = 5\n#", "the power was set to 5 but reads back as 0")]
    public void A_setting_that_the_instrument_does_not_take_is_named(
        AnalyserDriver driver,
        string usual,
        string wrong,
        string expected
    ) =>
        Assert.Contains(
            expected,
            Assert.Throws<DeviceException>(() => Check(new Tower(Tower.Template(driver).Replace(usual, wrong)))).Message
        );

    [Fact]
    public void Look_alike_NanoVNA_firmware_is_found_out()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Nanovna));
        ((NanoVnaEmulator)tower.Analyser).LacksScanMasks = true;
        Assert.Contains("NanoVNA-D firmware", Assert.Throws<DeviceException>(() => Check(tower)).Message);
    }

    [Fact]
    public void A_NanoVNA_is_handed_back_running_inside_the_band()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Nanovna));
        var unit = (NanoVnaEmulator)tower.Analyser;
        Check(tower);
        Assert.True(unit.IsPaused);

        tower.Time.Run(async () => await tower.Devices.DisposeAsync());

        Assert.False(unit.IsPaused);
        Assert.Equal((1_000_000_000L, 1_400_000_000L), unit.OwnSweep);
    }

    [Fact]
    public void The_V2_emulator_serves_stale_records_to_a_client_that_does_not_empty_its_queue()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Litevna));
        Check(tower);
        int sweeps = 0;
        tower.Bench.FrontEnds[0].Measured += (_, _) => sweeps++;
        using Stream wire = tower.Analyser.OpenSerial();

        wire.Write([0x18, 0x30, 100]);

        Assert.Equal(3200, wire.Read(new byte[4000]));
        Assert.Equal(2, sweeps);
    }

    [Fact]
    public void A_V2_record_with_a_changed_byte_is_never_used()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Litevna));
        tower.Analyser.Tamper = reply => reply.Length < 32 ? reply : [.. reply[..17], (byte)(reply[17] ^ 4), .. reply[18..]];
        Assert.Contains("checksum", Assert.Throws<DeviceException>(() => Check(tower)).Message);
    }

    [Fact]
    public void Blocks_need_no_closing_line_feed()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Ena));
        ((ScpiEmulator)tower.Analyser).EndsBlocksWithLineFeed = false;
        Assert.Contains("swept", Check(tower));
        Assert.Equal(1, tower.Analyser.Connections);
    }

    [Fact]
    public void The_wrong_dialect_is_named_as_the_cause()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Ena));
        tower.Bench.Hardware.Wired[tower.Settings.Radars[0].Analyser.Link] = new ScpiEmulator(
            tower.Bench.FrontEnds[0],
            tower.Time,
            ScpiModel.Pna
        );
        Assert.Contains("driver matches the model", Assert.Throws<DeviceException>(() => Check(tower)).Message);
    }

    [Fact]
    public void LibreVNA_reports_its_temperature_and_a_missing_analyser()
    {
        var tower = new Tower(Tower.Template(AnalyserDriver.Librevna));
        var server = (LibreVnaEmulator)tower.Analyser;
        server.HasDevice = false;
        Assert.Contains("finds no analyser", Assert.Throws<DeviceException>(() => Check(tower)).Message);

        (server.HasDevice, server.TemperatureC) = (true, 71);
        tower.Scan(1);
        Assert.Equal(71, tower.Records.OfType<Telemetry.Messages.HealthRecord>().Last().TemperaturesC["C"]);
    }

    [Theory]
    [InlineData("offset_ghz = 8.2")]
    [InlineData("offset_ghz = 19\ninverted = true")]
    public void A_converter_lets_a_6_GHz_analyser_serve_Ku_band(string converter)
    {
        var tower = new Tower(
            Tower
                .Template(AnalyserDriver.Litevna)
                .Replace("transmit_gain_db = 15", "transmit_gain_db = 25")
                .Replace("start_ghz = 5.0", "start_ghz = 13.2")
                .Replace("stop_ghz = 5.8", "stop_ghz = 14.0")
                .Replace("[radar.antenna]", $"[radar.converter]\n{converter}\n[radar.antenna]")
        );
        tower.ScanOtherFields(5);

        Assert.Equal((13.2e9, 14e9), tower.Bench.FrontEnds[0].Transmitted);
        Assert.Equal(0.6, tower.Results.Average(result => result.SnowDepthM.Value), 0.03);
        Assert.Equal(tower.Bench.Site.Snow.ZetaDegAt(35), tower.Results.Average(result => result.ZetaDeg.Value), 4.0);
    }

    [Fact]
    public async Task A_real_serial_port_without_modem_lines_works_and_a_silent_one_can_be_cancelled()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs a pseudo-terminal.");
        WireEmulator unit = LoneInstrument.Create("nanovna", TimeProvider.System);
        await using var terminal = EmulatorHost.OnPseudoTerminal(unit);
        using var hardware = new SystemHardware(new GpioSettings().Open);
        RadarSettings settings = new Tower(Tower.Template(AnalyserDriver.Nanovna)).Settings.Radars[0];
        await using var radar = new Radar(
            settings with
            {
                Analyser = settings.Analyser with { Link = new SerialLink(terminal.Address, 115_200) },
                Switches = new(),
                Parameters = new Dictionary<Polarisation, SParameter> { [Polarisation.Vv] = new(1, 1) },
            },
            hardware,
            TimeProvider.System
        );
        Assert.Contains("NanoVNA 1.2.52", await radar.CheckAsync(TestContext.Current.CancellationToken));

        unit.IsHung = true;
        using var soon = new CancellationTokenSource(100);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => radar.SweepAsync(SignalPath.Antenna, soon.Token));
    }

    [Fact]
    public async Task PyVISA_and_lxi_understand_the_SCPI_emulator()
    {
        (string lxi, string python) = (ExternalProgram.Require("lxi"), await ExternalProgram.RequirePythonAsync("pyvisa_py"));
        await using var server = EmulatorHost.OnTcp(LoneInstrument.Create("pna", TimeProvider.System));
        Assert.Contains(
            "SnowRadar,Pna",
            await Child.RunAsync(lxi, "scpi", "-r", "-t", "60", "-a", "127.0.0.1", "-p", $"{server.Port}", "*IDN?")
        );

        string script = $"""
            import pyvisa
            vna = pyvisa.ResourceManager('@py').open_resource('TCPIP::127.0.0.1::{server.Port}::SOCKET', read_termination='\n', write_termination='\n', timeout=60000)
            vna.write("SENSe1:SWEep:POINts 51;:CALCulate1:PARameter:EXT 'm',S21;:CALC1:PAR:SEL 'm';:SENS1:SWE:MODE SING")
            vna.query('*OPC?')
            text = vna.query_ascii_values('CALC1:DATA? SDATA')
            vna.write('FORM REAL,32')
            single = vna.query_binary_values('CALC1:DATA? SDATA', datatype='f', is_big_endian=True)
            vna.write('FORM REAL,64;FORM:BORD SWAP')
            double = vna.query_binary_values('CALC1:DATA? SDATA', datatype='d')
            print(len(single), single == double, max(abs(a - b) for a, b in zip(text, single)) < 1e-9, vna.query('SYST:ERR?'))
            """;
        Assert.Contains("102 True True +0", await Child.RunAsync(python, "-c", script));
    }

    [Fact]
    public void The_Pi_5_header_is_the_chip_with_54_lines()
    {
        Assert.Equal(4, GpioSettings.FindHeader([(0, 32), (1, 4), (4, 54)]));
        Assert.Equal(0, GpioSettings.FindHeader([(0, 58), (1, 8)]));
    }

    private static string Check(Tower tower) => tower.Time.Run(() => tower.Devices.Radars[0].CheckAsync(default));
}
