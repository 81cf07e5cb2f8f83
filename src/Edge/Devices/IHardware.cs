using System.Device.Gpio;
using System.Device.I2c;

namespace SnowRadar.Edge.Devices;

/// <summary>The wires out of the computer. Drivers reach devices only through these, so a bench can stand behind them.</summary>
/// <remarks>A wire that cannot be opened throws <see cref="IOException"/>. The caller disposes what it opens.</remarks>
public interface IHardware
{
    /// <summary>Shared by all drivers and owned by the hardware; opened on first use.</summary>
    GpioController Gpio { get; }

    Stream OpenSerial(string path, int baud);

    Task<Stream> ConnectTcpAsync(string host, int port, CancellationToken cancellation);

    I2cDevice OpenI2c(int bus, int address);

    /// <summary>Reads a kernel file, such as a 1-wire thermometer's.</summary>
    string ReadSystemFile(string path);

    /// <summary>Waits for less time than a timer can resolve, as between a motor's steps. Blocks the thread.</summary>
    void SpinWait(TimeSpan duration);
}
