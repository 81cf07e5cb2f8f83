using System.Net;
using System.Net.Sockets;

namespace SnowRadar.Simulation.Wires;

/// <summary>Puts an emulator where other programs can reach it, in real time, until disposed.</summary>
public sealed class EmulatorHost : IAsyncDisposable
{
    private static readonly TimeSpan ReplugPoll = TimeSpan.FromMilliseconds(50);

    private readonly CancellationTokenSource _stopping = new();
    private readonly IDisposable _endpoint;

    private EmulatorHost(string address, IDisposable endpoint, Func<CancellationToken, Task> serve)
    {
        Address = address;
        _endpoint = endpoint;
        Serving = Task.Run(() => serve(_stopping.Token));
    }

    private delegate ValueTask<int> Reader(Memory<byte> buffer, CancellationToken cancellation);

    private delegate ValueTask Writer(ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>HOST:PORT, or the path that a client opens.</summary>
    public string Address { get; }

    /// <summary>The TCP port, or 0 on a serial line.</summary>
    public int Port { get; private init; }

    /// <summary>Ends only if the port fails.</summary>
    public Task Serving { get; }

    /// <summary>Serves the newest client on a TCP port.</summary>
    /// <param name="device">The emulator.</param>
    /// <param name="endpoint">Null takes a free port on 127.0.0.1.</param>
    public static EmulatorHost OnTcp(WireEmulator device, IPEndPoint? endpoint = null)
    {
        var listener = new TcpListener(endpoint ?? new IPEndPoint(IPAddress.Loopback, 0));
        listener.Start();
        var bound = (IPEndPoint)listener.LocalEndpoint;
        return new EmulatorHost(bound.ToString(), listener, stop => AcceptAsync(device, listener, stop)) { Port = bound.Port };
    }

    /// <summary>Serves on a new pseudo-terminal. Not on Windows.</summary>
    /// <param name="device">The emulator.</param>
    /// <param name="linkPath">Where to put a symbolic link to the terminal, if anywhere.</param>
    public static EmulatorHost OnPseudoTerminal(WireEmulator device, string? linkPath = null)
    {
        var terminal = new PseudoTerminal(linkPath);
        return new EmulatorHost(
            terminal.Path,
            terminal,
            stop => ServeLineAsync(device, terminal.ReadAsync, terminal.WriteAsync, stop)
        );
    }

    /// <summary>Serves on an open serial port, and closes it in the end.</summary>
    public static EmulatorHost OnSerialPort(WireEmulator device, Stream port, string path) =>
        new(path, port, stop => ServeLineAsync(device, port.ReadAsync, port.WriteAsync, stop));

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        _endpoint.Dispose();
        await Serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
    }

    private static async Task AcceptAsync(WireEmulator device, TcpListener listener, CancellationToken stop)
    {
        while (true)
        {
            Socket client = await listener.AcceptSocketAsync(stop);
            client.NoDelay = true;
            _ = ServeClientAsync(device, client, stop);
        }
    }

    private static async Task ServeClientAsync(WireEmulator device, Socket client, CancellationToken stop)
    {
        await using var network = new NetworkStream(client, ownsSocket: true);
        if (TryOpen(device.OpenSocket) is not { } wire)
            return;
        await JoinAsync(wire, network.ReadAsync, network.WriteAsync, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task ServeLineAsync(WireEmulator device, Reader read, Writer write, CancellationToken stop)
    {
        while (true)
        {
            if (TryOpen(device.OpenSerial) is { } wire)
                await JoinAsync(wire, read, write, stop);
            await Task.Delay(ReplugPoll, stop);
        }
    }

    private static Stream? TryOpen(Func<Stream> open)
    {
        try
        {
            return open();
        }
        catch (IOException)
        {
            return null; // Unplugged or switched off.
        }
    }

    /// <summary>Copies both ways until either side ends. Throws only if the outside does.</summary>
    private static async Task JoinAsync(Stream wire, Reader read, Writer write, CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task inward = CopyAsync(read, wire.WriteAsync, ending.Token),
            outward = CopyAsync(wire.ReadAsync, write, ending.Token);
        Task first = await Task.WhenAny(inward, outward);
        bool deviceEnded = wire is EmulatorStream { IsOpen: false };
        await ending.CancelAsync();
        await wire.DisposeAsync();
        await Task.WhenAll(inward, outward).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!deviceEnded)
            await first;
    }

    private static async Task CopyAsync(Reader read, Writer write, CancellationToken cancellation)
    {
        byte[] buffer = new byte[16384];
        while (await read(buffer, cancellation) is > 0 and int count)
            await write(buffer.AsMemory(0, count), cancellation);
    }
}
