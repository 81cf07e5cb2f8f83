using System.Buffers.Binary;

namespace SnowRadar.Simulation.Sensors;

/// <summary>A supply monitor: 4 mV a count above three flag bits for the bus, and 10 µV a count for the shunt.</summary>
public sealed class Ina219Chip(Func<double> volts, double shuntVolts) : RegisterChip
{
    protected override void Read(byte first, Span<byte> values) =>
        BinaryPrimitives.WriteUInt16BigEndian(
            values,
            first switch
            {
                0 => 0x399F,
                1 => (ushort)Math.Round(shuntVolts / 10e-6),
                2 => (ushort)((int)Math.Round(volts() / 0.004) << 3 | 2),
                _ => 0,
            }
        );
}
