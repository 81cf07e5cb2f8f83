using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Broker;

/// <summary>One port of the broker. MQTTnet's own sends no intermediates, and hides those that a client sends.</summary>
/// <param name="identity">Asked at each handshake, as is <paramref name="clientAuthority"/>. Null is a port without TLS.</param>
internal sealed class BrokerPort(
    IPEndPoint listen,
    Func<TlsIdentity>? identity = null,
    Func<X509Certificate2Collection?>? clientAuthority = null
) : IMqttServerAdapter
{
    private const int ConnectionBacklog = 1000;

    private static readonly TimeSpan HandshakePatience = TimeSpan.FromMinutes(2),
        PauseAfterFailure = TimeSpan.FromMilliseconds(100);

    private readonly Socket _listener = new(listen.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
    private volatile bool _isStopped;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public int Port { get; private set; }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        _listener.Bind(listen);
        _listener.Listen(ConnectionBacklog);
        Port = ((IPEndPoint)_listener.LocalEndPoint!).Port;
        _ = Task.Run(() => AcceptAsync(options, logger));
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _isStopped = true;
        _listener.Dispose();
    }

    private async Task AcceptAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        while (!_isStopped)
        {
            try
            {
                Socket socket = await _listener.AcceptAsync();
                _ = Task.Run(() => ServeAsync(socket, options, logger));
            }
            catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
            {
                // Stopped, or out of sockets for now.
                await Task.Delay(PauseAfterFailure);
            }
        }
    }

    private async Task ServeAsync(Socket socket, MqttServerOptions options, IMqttNetLogger logger)
    {
        try
        {
            socket.NoDelay = true;
            await using Stream stream = identity is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
            (X509Certificate2? trusted, string? distrust) = stream is SslStream tls ? await ShakeHandsAsync(tls) : default;
            using var adapter = new NamingAdapter(
                new MqttChannelAdapter(
                    new MqttTcpChannel(stream, socket.LocalEndPoint, socket.RemoteEndPoint, trusted),
                    new MqttPacketFormatterAdapter(new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax)),
                    logger
                )
            )
            {
                Distrust = distrust,
            };
            await (ClientHandler?.Invoke(adapter) ?? Task.CompletedTask);
        }
        catch (Exception failure)
            when (failure
                    is IOException
                        or SocketException
                        or AuthenticationException
                        or OperationCanceledException
                        or ObjectDisposedException
            )
        {
            // The client went away or would not shake hands. It knows why.
        }
        finally
        {
            socket.Dispose();
        }
    }

    /// <summary>A client may have no certificate, or a bad one, and still log in by password.</summary>
    /// <returns>The client's certificate if it is trusted, or else what is wrong with it.</returns>
    private async Task<(X509Certificate2? Trusted, string? Distrust)> ShakeHandsAsync(SslStream tls)
    {
        X509Certificate2Collection? authority = clientAuthority?.Invoke();
        (X509Certificate2?, string?) verdict = default;
        using var deadline = new CancellationTokenSource(HandshakePatience);
        await tls.AuthenticateAsServerAsync(
            new SslServerAuthenticationOptions
            {
                ServerCertificateContext = identity!().Context,
                ClientCertificateRequired = authority is not null,
                CertificateChainPolicy = Trust.PolicyFor(authority ?? []),
#pragma warning disable CA5359 // The verdict decides the login, and not the handshake.
                RemoteCertificateValidationCallback = Judge,
#pragma warning restore CA5359
                // A resumed session shows no intermediates.
                AllowTlsResume = false,
            },
            deadline.Token
        );
        return verdict;

        bool Judge(object sender, X509Certificate? shown, X509Chain? sent, SslPolicyErrors errors)
        {
            if (authority is null || shown is null || sent is null)
                return true;

            // A chain of our own, since the handshake's also demands a key usage that certificates in the field may lack.
            X509Certificate2 certificate = X509CertificateLoader.LoadCertificate(shown.GetRawCertData());
            using var chain = new X509Chain { ChainPolicy = Trust.PolicyFor(authority) };
            chain.ChainPolicy.ExtraStore.AddRange(sent.ChainPolicy.ExtraStore);
            string? fault = chain.Build(certificate) ? null : Trust.FindFault(chain, authority);
            verdict = fault is null ? (certificate, null) : (null, fault);
            return true;
        }
    }
}
