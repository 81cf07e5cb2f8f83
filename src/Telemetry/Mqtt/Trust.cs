using System.Globalization;
using System.Security.Cryptography.X509Certificates;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>Checks the other side's certificate, and says in plain words why it is not trusted.</summary>
public static class Trust
{
    /// <summary>Trusts only <paramref name="authority"/>, or the system's CAs if it is null, and fetches nothing.</summary>
    public static X509ChainPolicy PolicyFor(X509Certificate2Collection? authority)
    {
        // A private CA has nowhere to publish revocations, and a field link cannot afford to fetch them.
        var policy = new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck };
        if (authority is null)
            return policy;
        (policy.TrustMode, policy.DisableCertificateDownloads) = (X509ChainTrustMode.CustomRootTrust, true);
        policy.CustomTrustStore.AddRange(authority);
        policy.ExtraStore.AddRange(authority);
        return policy;
    }

    /// <param name="chain">Built with <see cref="PolicyFor"/>.</param>
    /// <returns>Words that follow "the certificate", or null if it is trusted.</returns>
    public static string? FindFault(X509Chain chain, X509Certificate2Collection? authority)
    {
        X509Certificate2[] links = [.. chain.ChainElements.Select(link => link.Certificate)];
        if (links.Length == 0)
            return "cannot be read";
        X509ChainStatusFlags faults = chain.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status);

        // An intermediate may be trusted without its root. The signatures below it have been checked all the same.
        if (
            links
                .Skip(1)
                .Any(link => authority?.Any(trusted => trusted.RawDataMemory.Span.SequenceEqual(link.RawDataMemory.Span)) == true)
        )
            faults &= ~(X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot);
        if (faults == X509ChainStatusFlags.NoError)
            return null;
        if (links.Select(FindTimeFault).FirstOrDefault(fault => fault is not null) is { } timeFault)
            return timeFault;
        return
            (
                faults
                & ~(
                    X509ChainStatusFlags.PartialChain
                    | X509ChainStatusFlags.UntrustedRoot
                    | X509ChainStatusFlags.NotSignatureValid
                )
            ) == 0
            ? $"comes from an unknown CA, '{links[^1].GetNameInfo(X509NameType.SimpleName, forIssuer: true)}', or lacks its intermediates"
            : $"is not valid ({faults})";
    }

    /// <summary>The last, since a file holds the old CA beside the new one while they are exchanged.</summary>
    public static DateTimeOffset? ExpiryOf(X509Certificate2Collection? authority) =>
        authority?.Max(each => (DateTimeOffset?)each.NotAfter.ToUniversalTime());

    /// <returns>Words that follow "the certificate", or null if it is valid now.</returns>
    internal static string? FindTimeFault(X509Certificate2 certificate)
    {
        DateTime now = DateTime.UtcNow,
            from = certificate.NotBefore.ToUniversalTime(),
            until = certificate.NotAfter.ToUniversalTime();
        return now < from
                ? $"is not valid until {Day(from)}, and this computer's clock reads {Day(now)}: the clock is likely wrong"
            : now > until ? $"expired on {Day(until)}, if this computer's clock is right in reading {Day(now)}"
            : null;
    }

    private static string Day(DateTime time) => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
