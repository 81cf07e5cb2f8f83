using System.Buffers.Binary;

namespace SnowRadar.Simulation.Sensors;

/// <summary>
/// A supply monitor: 4 mV a count above three flag bits for the bus, and a signed 10 µV a count for the shunt. Each reading
/// stops at the end of the range that the configuration gives it.
/// </summary>
public sealed class Ina219Chip(Func<double> volts, double shuntVolts) : RegisterChip
{
    /// <summary>It stays as the last program left it, for as long as the chip has power.</summary>
    public ushort Configuration { get; set; } = 0x399F;

    protected override void Write(byte first, ReadOnlySpan<byte> values)
    {
        if (first == 0)
            Configuration = BinaryPrimitives.ReadUInt16BigEndian(values);
    }

    protected override void Read(byte first, Span<byte> values)
    {
        int mostShunt = 4000 << ((Configuration >> 11) & 3),
            mostBus = 4000 << ((Configuration >> 13) & 1);
        int word = first switch
        {
            0 => Configuration,
            1 => (int)Math.Clamp(Math.Round(shuntVolts / 10e-6), -mostShunt, mostShunt),
            2 => (int)Math.Clamp(Math.Round(volts() / 0.004), 0, mostBus) << 3 | 2,
            _ => 0,
        };
        BinaryPrimitives.WriteUInt16BigEndian(values, (ushort)word);
    }
}
