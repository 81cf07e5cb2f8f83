using System.Diagnostics;

namespace SnowRadar.Edge.Devices;

internal static class LinkOpening
{
    public static Task<Stream> OpenAsync(this LinkSettings link, IHardware hardware, CancellationToken cancellation) =>
        link switch
        {
            SerialLink serial => Task.FromResult(hardware.OpenSerial(serial.Path, serial.Baud)),
            TcpLink tcp => hardware.ConnectTcpAsync(tcp.Host, tcp.Port, cancellation),
            _ => throw new UnreachableException(),
        };
}
