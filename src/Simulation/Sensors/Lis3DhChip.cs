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
    private readonly Random _noise = new(3);

    /// <summary>What each axis reads at 0 g.</summary>
    public (double X, double Z) OffsetG { get; set; }

    public (double X, double Z) Gain { get; set; } = (1, 1);

    /// <summary>The standard deviation of one sample.</summary>
    public double NoiseG { get; set; }

    protected override void Write(byte first, ReadOnlySpan<byte> values) =>
        values.CopyTo(_registers.AsSpan(first & ~NextRegisters));

    protected override void Read(byte first, Span<byte> values)
    {
        // Twelve bits, left-justified; 1 mg each at the full scale of 2 g.
        double countsPerG = _registers[Control1] >> 4 == 0 ? 0 : 16_000 >> ((_registers[Control4] >> 4) & 3);
        (double x, double z) = double.SinCosPi(angleDeg() / 180);
        (x, z) = (OffsetG.X + Gain.X * x + Noise(), OffsetG.Z + Gain.Z * z + Noise());
        BinaryPrimitives.WriteInt16LittleEndian(_registers.AsSpan(OutputX), (short)(16 * Math.Round(x * countsPerG / 16)));
        BinaryPrimitives.WriteInt16LittleEndian(_registers.AsSpan(OutputX + 4), (short)(16 * Math.Round(z * countsPerG / 16)));
        _registers[0x0F] = 0x33;
        _registers.AsSpan(first & ~NextRegisters, values.Length).CopyTo(values);
    }

    private double Noise() => NoiseG * Math.Sqrt(6) * (_noise.NextDouble() - _noise.NextDouble());
}
