using System.Device.Gpio;
using System.Device.I2c;
using System.Diagnostics;
using System.IO.Ports;
using System.Net.Sockets;

namespace SnowRadar.Edge.Devices;

/// <summary>This computer's own ports and pins.</summary>
/// <param name="openGpio">Called on first use, so that a node without GPIO never needs it.</param>
public sealed class SystemHardware(Func<GpioController> openGpio) : IHardware, IDisposable
{
    private const int WriteTimeoutMs = 5000;

    // The kernel's error numbers.
    private const int NoSuchFile = 2,
        NoSuchAddress = 6,
        Busy = 16,
        NoSuchDevice = 19;

    private readonly Lock _lock = new();
    private GpioController? _gpio;

    public GpioController Gpio
    {
        get
        {
            lock (_lock)
                return _gpio ??= openGpio();
        }
    }

    public Stream OpenSerial(string path, int baud)
    {
        // Without a write timeout, closing the port during a write can block the writer for good.
        var port = new SerialPort(path, baud) { WriteTimeout = WriteTimeoutMs };
        try
        {
            port.Open();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port.Dispose();
            throw new IOException(WhyNotOpened(path, failure), failure);
        }

        try
        {
            // Some USB devices send nothing until these lines are raised.
            port.DtrEnable = true;
            port.RtsEnable = true;
        }
        catch (IOException)
        {
            // Pseudo-terminals and some adapters have no modem lines, and work without them.
        }
        return port.BaseStream;
    }

    public async Task<Stream> ConnectTcpAsync(string host, int port, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(host, port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (Exception failure)
        {
            socket.Dispose();
            if (failure is SocketException or ArgumentException)
                throw new IOException(failure.Message, failure);
            throw;
        }
    }

    public I2cDevice OpenI2c(int bus, int address)
    {
        try
        {
            return I2cDevice.Create(new I2cConnectionSettings(bus, address));
        }
        catch (Exception failure) when (failure is PlatformNotSupportedException or UnauthorizedAccessException)
        {
            throw new IOException($"I2C bus {bus} cannot be opened: {failure.Message}", failure);
        }
    }

    public string ReadSystemFile(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (UnauthorizedAccessException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    public void SpinWait(TimeSpan duration)
    {
        long start = Stopwatch.GetTimestamp();
        for (TimeSpan left = duration; left > TimeSpan.Zero; left = duration - Stopwatch.GetElapsedTime(start))
        {
            if (left.TotalMilliseconds > 2)
                Thread.Sleep(1);
            else
                Thread.SpinWait(8);
        }
    }

    public void Dispose() => _gpio?.Dispose();

    // SerialPort reports every failure to open as "access denied", with the cause inside. File.Exists cannot stand in for
    // that: it is true of a link whose device has gone.
    private static string WhyNotOpened(string path, Exception failure) =>
        failure switch
        {
            _ when OperatingSystem.IsWindows() => failure.Message,
            _ when Directory.Exists(path) => "it is not a serial port",
            _ when !File.Exists(path) => "there is no such port",
            { InnerException.HResult: NoSuchFile or NoSuchAddress or NoSuchDevice } => "there is no such port",
            { InnerException.HResult: Busy } => "another program has it",
            UnauthorizedAccessException => "another program has it, or this user is not in the group dialout",
            _ => failure.Message,
        };
}
