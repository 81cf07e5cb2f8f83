using System.Buffers.Binary;

namespace SnowRadar.Simulation.Sensors;

/// <summary>A climate sensor whose trimming makes the data sheet's compensation linear, at 45% humidity and 800 hPa.</summary>
public sealed class Bme280Chip(Func<double> celsius) : RegisterChip
{
    private const int T1 = 27_000,
        T2 = 26_000,
        P1 = 37_500,
        H2 = 360;

    private readonly byte[] _registers = new byte[256 + 8];

    protected override void Write(byte first, ReadOnlySpan<byte> values) => values.CopyTo(_registers.AsSpan(first));

    protected override void Read(byte first, Span<byte> values)
    {
        _registers[0xD0] = 0x60;
        foreach ((int at, int trim) in new[] { (0x88, T1), (0x8A, T2), (0x8E, P1), (0xE1, H2) })
            BinaryPrimitives.WriteUInt16LittleEndian(_registers.AsSpan(at), (ushort)trim);
        BinaryPrimitives.WriteUInt32BigEndian(_registers.AsSpan(0xF7), (uint)(1_048_576 - 80_000.0 * P1 / 6250) << 12);
        BinaryPrimitives.WriteUInt32BigEndian(
            _registers.AsSpan(0xFA),
            (uint)(16_384 * (celsius() * 5120 / T2 + T1 / 1024.0)) << 12
        );
        BinaryPrimitives.WriteUInt16BigEndian(_registers.AsSpan(0xFD), 45 * 65_536 / H2);
        _registers.AsSpan(first, values.Length).CopyTo(values);
    }
}
