using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SnowRadar.Simulation.Wires;

/// <summary>A new Unix terminal in raw mode, which clients open as a serial port.</summary>
internal sealed partial class PseudoTerminal : IDisposable
{
    // Larger than any platform's struct termios, whose layout is left to the C library.
    private const int TermiosBytes = 256;

    // Socket takes any descriptor, and is the one type with reads on it that can be cancelled.
    private readonly Socket _deviceEnd;

    // While the client's end is open here, reads go on working between clients.
    private readonly SafeFileHandle _clientEnd;
    private readonly string? _linkPath;

    public PseudoTerminal(string? linkPath)
    {
        if (OperatingSystem.IsWindows())
            throw new IOException("Windows has no pseudo-terminals. Name an existing COM port.");

        byte[] name = new byte[256],
            termios = new byte[TermiosBytes];
        Check(OpenPty(out int deviceEnd, out int clientEnd, name, 0, 0));
        _deviceEnd = new Socket(new SafeSocketHandle(deviceEnd, ownsHandle: true));
        _clientEnd = new SafeFileHandle(clientEnd, ownsHandle: true);
        try
        {
            Check(GetAttributes(clientEnd, termios));
            MakeRaw(termios);
            Check(SetAttributes(clientEnd, 0, termios));

            Path = System.Text.Encoding.UTF8.GetString(name.AsSpan(0, Array.IndexOf(name, (byte)0)));
            if (linkPath is not null)
                Path = _linkPath = File.CreateSymbolicLink(linkPath, Path).FullName;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Path { get; }

    public ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellation) =>
        _deviceEnd.ReceiveAsync(buffer, cancellation);

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        while (!bytes.IsEmpty)
            bytes = bytes[await _deviceEnd.SendAsync(bytes, cancellation)..];
    }

    public void Dispose()
    {
        if (_linkPath is not null)
            File.Delete(_linkPath);
        _deviceEnd.Dispose();
        _clientEnd.Dispose();
    }

    private static void Check(int status)
    {
        if (status != 0)
            throw new IOException($"Cannot make a pseudo-terminal: {Marshal.GetLastPInvokeErrorMessage()}");
    }

    [LibraryImport("libc", EntryPoint = "openpty", SetLastError = true)]
    private static partial int OpenPty(out int deviceEnd, out int clientEnd, [Out] byte[] name, nint termios, nint size);

    [LibraryImport("libc", EntryPoint = "tcgetattr", SetLastError = true)]
    private static partial int GetAttributes(int descriptor, [Out] byte[] termios);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    private static partial void MakeRaw([In, Out] byte[] termios);

    [LibraryImport("libc", EntryPoint = "tcsetattr", SetLastError = true)]
    private static partial int SetAttributes(int descriptor, int when, [In] byte[] termios);
}
