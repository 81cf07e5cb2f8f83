using System.Device.I2c;

namespace SnowRadar.Simulation.Sensors;

/// <summary>A chip on the I2C bus: a write sets its register pointer, and a read goes on from there.</summary>
public abstract class RegisterChip
{
    private byte _pointer;

    public bool IsUnplugged { get; set; }

    internal I2cDevice Open(int bus, int address) => new Connection(this, new I2cConnectionSettings(bus, address));

    protected abstract void Read(byte first, Span<byte> values);

    protected virtual void Write(byte first, ReadOnlySpan<byte> values) { }

    private sealed class Connection(RegisterChip chip, I2cConnectionSettings settings) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings => settings;

        public override void Read(Span<byte> buffer) => WriteRead([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => WriteRead(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            if (chip.IsUnplugged)
                throw new IOException("no chip acknowledges");
            if (writeBuffer.Length > 0)
                chip._pointer = writeBuffer[0];
            if (writeBuffer.Length > 1)
                chip.Write(chip._pointer, writeBuffer[1..]);
            if (readBuffer.Length > 0)
                chip.Read(chip._pointer, readBuffer);
        }
    }
}
