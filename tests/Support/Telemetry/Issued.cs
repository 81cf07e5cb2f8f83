using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SnowRadar.TestSupport;

/// <summary>A certificate for tests, with its key and the intermediates above it.</summary>
internal sealed record Issued(X509Certificate2 Certificate, ECDsa Key, Issued Issuer)
{
    public string Pem => Certificate.ExportCertificatePem() + "\n";

    public string FullChain => Pem + (Issuer?.Issuer is null ? "" : Issuer.FullChain);

    public static Issued Authority(string name, Issued issuer = null) =>
        Make(name, issuer, new X509BasicConstraintsExtension(true, false, 0, true), -400, 400);

    /// <param name="host">Null is 127.0.0.1.</param>
    public Issued Issue(string name, string host = null, int fromDay = -1, int toDay = 90)
    {
        var names = new SubjectAlternativeNameBuilder();
        if (host is null)
            names.AddIpAddress(IPAddress.Loopback);
        else
            names.AddDnsName(host);
        return Make(name, this, names.Build(), fromDay, toDay);
    }

    /// <returns>The lines of settings that name the files.</returns>
    public string WriteTo(TempFolder folder, string name) =>
        $"certificate_file = '{folder.Write($"{name}.pem", FullChain)}'\n"
        + $"key_file = '{folder.Write($"{name}.key", Key.ExportPkcs8PrivateKeyPem())}'\n";

    private static Issued Make(string name, Issued issuer, X509Extension extension, int fromDay, int toDay)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { extension },
        };
        X509Certificate2 certificate = request.Create(
            issuer?.Certificate.SubjectName ?? request.SubjectName,
            X509SignatureGenerator.CreateForECDsa(issuer?.Key ?? key),
            DateTimeOffset.UtcNow.AddDays(fromDay),
            DateTimeOffset.UtcNow.AddDays(toDay),
            [1, .. RandomNumberGenerator.GetBytes(8)]
        );
        return new Issued(certificate, key, issuer);
    }
}
