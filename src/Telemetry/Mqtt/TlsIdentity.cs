using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>A certificate with its key, and the intermediates that are sent with it.</summary>
public sealed class TlsIdentity(X509Certificate2 certificate, X509Certificate2Collection? intermediates = null)
{
    public X509Certificate2 Certificate => certificate;

    /// <summary>Of the whole chain, which is as good as its weakest link.</summary>
    public DateTimeOffset Expiry => (intermediates ?? []).Append(certificate).Min(each => each.NotAfter).ToUniversalTime();

    /// <summary>Made offline: a field link cannot afford to fetch issuers or revocations.</summary>
    public SslStreamCertificateContext Context =>
        field ??= SslStreamCertificateContext.Create(certificate, intermediates, offline: true);

    /// <summary>The files' identity as it is now, or else the bare certificate's.</summary>
    public static TlsIdentity? Of(PemFiles<TlsIdentity>? files, X509Certificate2? certificate) =>
        certificate is null ? null : files?.Current ?? new TlsIdentity(certificate);

    /// <param name="chainPem">The certificate first, and then its issuers.</param>
    internal static TlsIdentity Parse(string chainPem, string keyPem)
    {
        X509Certificate2Collection issuers = [];
        issuers.ImportFromPem(chainPem);

        // Windows can use a key for TLS only after it has been through PKCS #12.
        using var keyed = X509Certificate2.CreateFromPem(chainPem, keyPem);
        issuers.RemoveAt(0);
        return new TlsIdentity(X509CertificateLoader.LoadPkcs12(keyed.Export(X509ContentType.Pkcs12), null), issuers);
    }
}
