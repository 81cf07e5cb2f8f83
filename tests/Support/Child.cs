using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace SnowRadar.TestSupport;

/// <summary>Another program, which is killed with the test.</summary>
internal sealed class Child : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = [];

    public Child(string program, params string[] arguments)
        : this(new ProcessStartInfo(program, arguments)) { }

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process = Process.Start(start);
        Process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        Process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    /// <summary>Both of its streams so far.</summary>
    public string Output => string.Join('\n', _lines.OfType<string>());

    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var child = new Child(program, arguments);
        Assert.True(await child.EndAsync() == 0, child.Output);
        return child.Output;
    }

    /// <summary>
    /// A port on 127.0.0.1 for a program that cannot choose its own. It lies below those that the system hands out.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            int port = Random.Shared.Next(20_000, 32_000);
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken; try another.
            }
        }
    }

    public static Task ListeningAsync(int port) =>
        Eventually.TrueAsync(() =>
            System
                .Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Any(listener => listener.Port == port)
        );

    public async Task<int> EndAsync()
    {
        await Process.WaitForExitAsync(TestContext.Current.CancellationToken).WaitAsync(Eventually.Patience);
        return Process.ExitCode;
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
