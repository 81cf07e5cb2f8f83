using System.Buffers.Binary;

namespace SnowRadar.Simulation.Sensors;

/// <summary>An accelerometer that is turned about its Y axis. It reads zero until it is given a data rate.</summary>
public sealed class Lis3DhChip(Func<double> angleDeg) : RegisterChip
{
    private const byte Control1 = 0x20,
        Control4 = 0x23,
        OutputX = 0x28,
        NextRegisters = 0x80;

    private readonly byte[] _registers = new byte[256];

    protected override void Write(byte first, ReadOnlySpan<byte> values) =>
        values.CopyTo(_registers.AsSpan(first & ~NextRegisters));

    protected override void Read(byte first, Span<byte> values)
    {
        // Twelve bits, left-justified; 1 mg each at the full scale of 2 g.
        double countsPerG = _registers[Control1] >> 4 == 0 ? 0 : 16_000 >> ((_registers[Control4] >> 4) & 3);
        (double x, double z) = double.SinCosPi(angleDeg() / 180);
        BinaryPrimitives.WriteInt16LittleEndian(_registers.AsSpan(OutputX), (short)(16 * Math.Round(x * countsPerG / 16)));
        BinaryPrimitives.WriteInt16LittleEndian(_registers.AsSpan(OutputX + 4), (short)(16 * Math.Round(z * countsPerG / 16)));
        _registers[0x0F] = 0x33;
        _registers.AsSpan(first & ~NextRegisters, values.Length).CopyTo(values);
    }
}
