using System.Buffers.Binary;
using System.Text;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Sensors;
using SnowRadar.Simulation.Sensors;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Edge.Tests.Sensors;

/// <summary>Each sensor over its whole range and both signs, from raw registers and lines rather than the bench's encoders.</summary>
public class SensorRangeTests
{
    [Theory]
    [InlineData(0x1772, 3.0)]
    [InlineData(0x5DC2, 12.0)]
    [InlineData(0x7FFA, 16.38)]
    [InlineData(0x8002, 16.384)]
    [InlineData(0xBB82, 24.0)]
    [InlineData(0xCB23, 26.0)]
    public void The_INA219_s_bus_register_is_unsigned(int register, double volts) =>
        Assert.Equal(volts, Read("ina219", new Words(0x399F, 0, register)).SupplyV);

    [Theory]
    [InlineData(0x7CFF, 3.2)]
    [InlineData(0x1388, 0.5)]
    [InlineData(0x0000, 0.0)]
    [InlineData(0xFFF6, -0.001)]
    [InlineData(0xEC78, -0.5)]
    [InlineData(0x8301, -3.2)]
    [InlineData(0x7D00, null)]
    [InlineData(0x8300, null)]
    public void The_INA219_s_shunt_register_is_signed_and_its_ends_are_no_reading(int register, double? amperes)
    {
        Readings readings = Read("ina219", new Words(0x399F, register, 0x5DC2));
        Assert.Equal((12.0, amperes), (readings.SupplyV, readings.SupplyA));
    }

    [Fact]
    public void An_INA219_that_another_program_left_in_a_small_range_is_set_right()
    {
        Readings readings = Read("ina219", new Ina219Chip(() => 24, 0.1) { Configuration = 0x019F });
        Assert.Equal((24.0, 1.0), (readings.SupplyV, readings.SupplyA));
    }

    [Fact]
    public void A_24_volt_battery_trips_the_low_limit()
    {
        var tower = new Tower(Tower.Template() + "\n[limits]\nsupply_low_v = 23\n[[sensor]]\nkind = \"ina219\"\n");
        tower.Bench.SupplyV = () => 22.4;
        tower.Scan(1);
        Assert.Contains("22.40 V", Assert.Single(tower.Events("scanning_held")).Message);
    }

    [Fact]
    public void The_BME280_gives_the_worked_example_of_Bosch_s_data_sheet()
    {
        Readings readings = Read("bme280", new Bme280Registers(519_888, 415_148, 30_000, 313, 50));
        Assert.Equal((25.08, 1006.5), (readings.EnclosureTemperatureC, readings.PressureHpa));
    }

    [Theory]
    [InlineData(313, 50)]
    [InlineData(340, 0)]
    [InlineData(290, -40)]
    [InlineData(-20, 50)]
    public void The_BME280_agrees_with_the_fixed_point_compensation_over_its_range(int h4, int h5)
    {
        List<(double Celsius, double Hpa, double Percent)> covered = [];
        foreach (int rawT in new[] { 310_000, 400_000, 440_100, 520_000, 715_000 })
        {
            foreach (
                (int rawP, int aboveDry) in new[] { (300_000, -2000), (415_148, 4000), (600_000, 11_000), (850_000, 22_000) }
            )
            {
                var chip = new Bme280Registers(rawT, rawP, Math.Max(1, 64 * h4 + aboveDry), h4, h5);
                Readings readings = Read("bme280", chip);
                covered.Add(chip.Compensate());
                Assert.Equal(covered[^1].Celsius, readings.EnclosureTemperatureC.Value, 0.02);
                Assert.Equal(covered[^1].Hpa, readings.PressureHpa.Value, 0.1);
                Assert.Equal(covered[^1].Percent, readings.EnclosureHumidityPercent.Value, 0.1);
            }
        }
        Assert.True(covered.Min(each => each.Celsius) < -40 && covered.Max(each => each.Celsius) > 85);
        Assert.True(covered.Min(each => each.Hpa) < 300 && covered.Max(each => each.Hpa) > 1100);
        Assert.Equal(100, covered.Max(each => each.Percent));
    }

    [Theory]
    [InlineData("d0 07 4b 46 7f ff 10 10 55", "YES", 125_000, 125.0)]
    [InlineData("50 05 4b 46 7f ff 10 10 bd", "YES", 85_000, 85.0)]
    [InlineData("00 00 4b 46 7f ff 10 10 69", "YES", 0, 0.0)]
    [InlineData("ff ff 4b 46 7f ff 01 10 2f", "YES", -62, -0.062)]
    [InlineData("90 fc 4b 46 7f ff 10 10 ee", "YES", -55_000, -55.0)]
    [InlineData("50 05 4b 46 7f ff 0c 10 1c", "YES", 85_000, null)]
    [InlineData("ff 07 4b 46 7f ff 01 10 2f", "YES", 127_937, null)]
    [InlineData("00 00 00 00 00 00 00 00 00", "YES", 0, null)]
    [InlineData("ff ff ff ff ff ff ff ff ff", "NO", -62, null)]
    public void A_1_wire_probe_gives_its_range_but_not_its_failures(string bytes, string verdict, int milliC, double? celsius)
    {
        var tower = With("one-wire", "id = \"28-01\"");
        tower.Bench.Hardware.SystemFiles[tower.Settings.Sensors[^1].Path] = () =>
            $"{bytes} : crc={bytes[^2..]} {verdict}\n{bytes} t={milliC}\n";
        if (celsius is null)
            Assert.Throws<DeviceException>(() => Read(tower));
        else
            Assert.Equal(celsius, Read(tower).ProbeTemperaturesC["28-01"]);
    }

    [Theory]
    [InlineData("-40000\n", -40)]
    [InlineData("110250\n", 110.25)]
    public void The_CPU_s_thermometer_has_both_signs(string text, double celsius)
    {
        var tower = new Tower(Tower.Template());
        tower.Bench.Hardware.SystemFiles[tower.Settings.Sensors[^1].Path] = () => text;
        Assert.Equal(celsius, Read(tower).CpuTemperatureC);
    }

    [Theory]
    [InlineData(0x0000, 0x3E80, 0)]
    [InlineData(0x1F40, 0x3620, 30)]
    [InlineData(0x3E80, 0x0000, 90)]
    [InlineData(0x2C30, 0xD3D0, 135)]
    [InlineData(0x0000, 0xC180, 180)]
    [InlineData(0xD3D0, 0xD3D0, 225)]
    [InlineData(0xE0C0, 0x3620, -30)]
    public void The_LIS3DH_reads_all_the_way_round(int x, int z, double angleDeg)
    {
        var tower = new Tower(Tower.Template(mount: MountDriver.Stepper));
        var chip = new Bytes(0x7F);
        chip.Put(0x0F, 0x33);
        chip.Put(0x28, x, 0, z);
        tower.Bench.Hardware.Chips[tower.Settings.Mount.Inclinometer.Address] = chip;
        using var inclinometer = new Inclinometer(tower.Settings.Mount.Inclinometer, tower.Bench.Hardware, tower.Time);
        Assert.Equal(angleDeg, tower.Time.Run(() => inclinometer.ReadAsync(default)), 0.01);
    }

    [Theory]
    [InlineData("GP", "7813.2000,N,01539.0000,E", 78.22, 15.65)]
    [InlineData("GN", "7751.0000,S,16640.2000,E", -77.85, 166.67)]
    [InlineData("GL", "8959.9940,S,17959.9940,W", -89.9999, -179.9999)]
    [InlineData("BD", "0000.0600,S,00000.0600,W", -0.001, -0.001)]
    public void GPS_positions_come_from_every_quarter(string talker, string place, double latitudeDeg, double longitudeDeg)
    {
        Readings readings = Listen(Sentence($"{talker}RMC,000001.00,A,{place},0.0,,011125,,,A"));
        Assert.Equal((latitudeDeg, longitudeDeg), (readings.LatitudeDeg, readings.LongitudeDeg));
    }

    [Theory]
    [InlineData("\u00b5b\u0001\u0007\u0004\0$\u00ff*\u0003\u0091", 1, 1000)]
    [InlineData("$", 1, 1000)]
    [InlineData("\u00b5b\u0002\u0015\0\0", 1000, 1000)]
    [InlineData("$GPRMC,000001.00,A,11", 1, 1000)]
    [InlineData("$PGRMC,A,218.8,100,,,,,,A,3,1,2,4,30*50\r\n", 1, 1000)]
    [InlineData("\u00b5b", 1, 10)]
    public void A_sentence_is_found_among_whatever_else_the_receiver_sends(string before, int repeats, int periodMs)
    {
        string fix = Sentence("GNRMC,000001.00,A,4630.0000,N,00945.0000,E,0.0,,011125,,,A");
        Assert.Equal(46.5, Listen(string.Concat(Enumerable.Repeat(before, repeats)) + fix, periodMs).LatitudeDeg);
    }

    private static string Sentence(string body) => $"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}\r\n";

    private static Tower With(string kind, string more = "") =>
        new($"{Tower.Template()}\n[[sensor]]\nkind = \"{kind}\"\n{more}\n");

    private static Readings Read(Tower tower) =>
        tower.Time.Run(() => tower.Devices.Sensors[^1].ReadAsync(new Readings(), default));

    private static Readings Read(string kind, RegisterChip chip)
    {
        Tower tower = With(kind);
        tower.Bench.Hardware.Chips[tower.Settings.Sensors[^1].Address] = chip;
        return Read(tower);
    }

    private static Readings Listen(string text, int periodMs = 1000)
    {
        Tower tower = With("gps", "serial = \"/dev/gps\"");
        tower.Bench.Hardware.Wired[tower.Settings.Sensors[^1].Link] = new Talker(tower.Time, text, periodMs);
        return Read(tower);
    }

    private sealed class Talker(TimeProvider time, string text, int periodMs) : WireEmulator(time)
    {
        protected override void Receive(ReadOnlySpan<byte> bytes) { }

        protected override void OnConnected(bool isNewSocket) =>
            After(
                TimeSpan.FromMilliseconds(periodMs),
                () =>
                {
                    Send(Encoding.Latin1.GetBytes(text));
                    OnConnected(isNewSocket);
                }
            );
    }

    private sealed class Words(params int[] registers) : RegisterChip
    {
        protected override void Read(byte first, Span<byte> values) =>
            BinaryPrimitives.WriteUInt16BigEndian(values, (ushort)registers.ElementAtOrDefault(first));
    }

    private class Bytes(int addressMask) : RegisterChip
    {
        protected byte[] Registers { get; } = new byte[264];

        /// <summary>Little-endian words.</summary>
        public void Put(int first, params int[] words)
        {
            foreach ((int index, int word) in words.Index())
                BinaryPrimitives.WriteUInt16LittleEndian(Registers.AsSpan(first + 2 * index), (ushort)word);
        }

        protected override void Write(byte first, ReadOnlySpan<byte> values) =>
            values.CopyTo(Registers.AsSpan(first & addressMask));

        protected override void Read(byte first, Span<byte> values) =>
            Registers.AsSpan(first & addressMask, values.Length).CopyTo(values);
    }

    /// <summary>The trimming for temperature and pressure is that of the data sheet's example.</summary>
    private sealed class Bme280Registers : Bytes
    {
        private const int H1 = 75,
            H2 = 362,
            H3 = 0,
            H6 = 30;

        private static readonly int[] T = [27_504, 26_435, -1000],
            P = [36_477, -10_685, 3024, 2855, 140, -7, 15_500, -14_600, 6000];

        private readonly (long T, long P, long H, long H4, long H5) _raw;

        public Bme280Registers(int rawT, int rawP, int rawH, int h4, int h5)
            : base(0xFF)
        {
            _raw = (rawT, rawP, rawH, h4, h5);
            Put(0x88, [.. T, .. P]);
            Put(0xA1, H1);
            Put(0xD0, 0x60);
            Put(0xE1, H2);
            new[] { (byte)H3, (byte)(h4 >> 4), (byte)((h4 & 15) | (h5 << 4)), (byte)(h5 >> 4), (byte)H6 }.CopyTo(Registers, 0xE3);
            BinaryPrimitives.WriteInt32BigEndian(Registers.AsSpan(0xF7), rawP << 12);
            BinaryPrimitives.WriteInt32BigEndian(Registers.AsSpan(0xFA), rawT << 12);
            BinaryPrimitives.WriteUInt16BigEndian(Registers.AsSpan(0xFD), (ushort)rawH);
        }

        public (double Celsius, double Hpa, double Percent) Compensate()
        {
            long warmth = (_raw.T >> 4) - T[0],
                fine = (((_raw.T >> 3) - 2 * T[0]) * T[1] >> 11) + ((warmth * warmth >> 12) * T[2] >> 14);

            long t = fine - 128_000,
                offset = t * t * P[5] + (t * P[4] << 17) + ((long)P[3] << 35),
                divisor = ((1L << 47) + (t * t * P[2] >> 8) + (t * P[1] << 12)) * P[0] >> 33,
                p = ((1_048_576 - _raw.P << 31) - offset) * 3125 / divisor;
            p = (p + (P[8] * (p >> 13) * (p >> 13) >> 25) + (P[7] * p >> 19) >> 8) + (P[6] << 4);

            t = fine - 76_800;
            long slope = (((t * H6 >> 10) * ((t * H3 >> 11) + 32_768) >> 10) + 2_097_152) * H2 + 8192 >> 14,
                h = ((_raw.H << 14) - (_raw.H4 << 20) - _raw.H5 * t + 16_384 >> 15) * slope;
            h -= ((h >> 15) * (h >> 15) >> 7) * H1 >> 4;
            return (fine / 5120.0, p / 25_600.0, Math.Clamp(h / 4_194_304.0, 0, 100));
        }
    }
}
