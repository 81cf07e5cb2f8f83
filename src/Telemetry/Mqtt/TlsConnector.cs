using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>Opens one TLS connection. MQTTnet's own way sends no intermediates, and does not say why a handshake failed.</summary>
internal sealed class TlsConnector(LinkOptions options, BrokerAddress broker, int socketBufferBytes) : IMqttClientStreamProvider
{
    private readonly TlsIdentity? _identity = options.ClientIdentity;
    private readonly X509Certificate2Collection? _authority = options.AuthorityFile?.Current ?? options.Authority;
    private string? _distrust;
    private bool _hasReachedBroker,
        _hasShakenHands;

    public async Task<Stream> ConnectAsync(EndPoint remoteEndPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            ReceiveBufferSize = socketBufferBytes,
            SendBufferSize = socketBufferBytes,
        };
        try
        {
            await socket.ConnectAsync(broker.Host, broker.Port, cancellationToken);
            _hasReachedBroker = true;
            var tls = new SslStream(new NetworkStream(socket, ownsSocket: true));
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = broker.Host,
                    ClientCertificateContext = _identity?.Context,
                    CertificateChainPolicy = Trust.PolicyFor(_authority),
                    RemoteCertificateValidationCallback = (_, shown, chain, errors) =>
                        (_distrust = FindDistrust(shown as X509Certificate2, chain, errors)) is null,
                    // A resumed session shows no chain, and would outlive a renewal.
                    AllowTlsResume = false,
                },
                cancellationToken
            );
            _hasShakenHands = true;
            return tls;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Why a connection failed or its login was refused, if TLS is the cause.</summary>
    public string? Explain(Exception? failure)
    {
        if (_distrust is not null)
            return $"the broker's certificate {_distrust}";
        if (!_hasReachedBroker)
            return null;
        if (_identity is not null && Trust.FindTimeFault(_identity.Certificate) is { } timeFault)
            return $"this client's certificate {timeFault}";

        // The broker's objection comes as a TLS alert, which OpenSSL names.
        string alert = failure?.GetBaseException().Message ?? "";
        return alert.Contains("unknown ca", StringComparison.OrdinalIgnoreCase)
                ? "this client's certificate comes from a CA that is unknown to the broker, or lacks its intermediates"
            : alert.Contains("certificate required", StringComparison.OrdinalIgnoreCase)
                ? "the broker asks for a client certificate. Set certificate_file and key_file under [mqtt]"
            : alert.Contains("certificate expired", StringComparison.OrdinalIgnoreCase)
                ? "by the broker's clock this client's certificate has expired"
            : failure is null || failure.InnerException is OperationCanceledException ? null
            : !_hasShakenHands ? $"the TLS handshake failed ({alert.TrimEnd('.')}). Check that the port speaks TLS, and ca_file"
            : _identity is not null ? $"the broker hung up ({alert.TrimEnd('.')}). Check that it knows this client's CA"
            : null;
    }

    private string? FindDistrust(X509Certificate2? shown, X509Chain? chain, SslPolicyErrors errors)
    {
        if (shown is null || chain is null)
            return "is missing";
        if (options.BrokerCertificate?.RawDataMemory.Span.SequenceEqual(shown.RawDataMemory.Span) == true)
            return null;
        if (
            errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors)
            && (chain.ChainStatus.Length == 0 ? "is not valid" : Trust.FindFault(chain, _authority)) is { } fault
        )
            return fault.Contains("unknown CA", StringComparison.Ordinal) ? $"{fault}. Check ca_file under [mqtt]" : fault;
        if (!errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
            return null;
        string[] names = shown.Extensions.OfType<X509SubjectAlternativeNameExtension>().FirstOrDefault() is { } listed
            ? [.. listed.EnumerateDnsNames(), .. listed.EnumerateIPAddresses().Select(address => address.ToString())]
            : [shown.GetNameInfo(X509NameType.SimpleName, forIssuer: false)];
        return $"has the wrong name: it is for {string.Join(", ", names.Take(5))}, and not for {broker.Host}";
    }
}
