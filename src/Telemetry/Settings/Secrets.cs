using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Settings;

/// <summary>Passwords and keys. A settings file only says where they are, so that it can be shared and logged.</summary>
public static class Secrets
{
    /// <summary>From the file at <c>NAME_file</c>, or the environment variable at <c>NAME_env</c>.</summary>
    public static Secret? Secret(this SettingsTable table, string name)
    {
        table.RefuseWritten(name);
        (string? path, string? variable) = (table.OptionalExistingFile($"{name}_file"), table.OptionalText($"{name}_env"));
        if (path is null && variable is null)
            return null;
        string? value = (path is null ? Environment.GetEnvironmentVariable(variable!) : SettingsFile.ReadText(path))?.Trim();
        return value is { Length: > 0 }
            ? new Secret(value)
            : throw table.Error(path is null ? $"{name}_env" : $"{name}_file", $"{path ?? variable} is empty or not set.");
    }

    /// <summary>Throws if the secret itself stands in the table.</summary>
    public static void RefuseWritten(this SettingsTable table, string name)
    {
        if (table.Has(name))
            throw table.Error(name, $"a secret does not belong in the settings. Use {name}_file or {name}_env.");
    }

    public static X509Certificate2? Certificate(this SettingsTable table) => table.CertificateFiles()?.Current.Certificate;

    /// <summary>A full-chain file and its key, which may be in the same file.</summary>
    public static PemFiles<TlsIdentity>? CertificateFiles(this SettingsTable table)
    {
        (string? chain, string? key) = (table.OptionalExistingFile("certificate_file"), table.OptionalExistingFile("key_file"));
        return chain is null
            ? null
            : FromPem(
                table,
                "certificate_file",
                () => new PemFiles<TlsIdentity>([chain, key ?? chain], texts => TlsIdentity.Parse(texts[0], texts[1]))
            );
    }

    public static X509Certificate2Collection? Authority(this SettingsTable table, string key) =>
        table.AuthorityFile(key)?.Current;

    public static PemFiles<X509Certificate2Collection>? AuthorityFile(this SettingsTable table, string key) =>
        table.OptionalExistingFile(key) is { } path
            ? FromPem(table, key, () => new PemFiles<X509Certificate2Collection>([path], texts => ParseAuthority(texts[0])))
            : null;

    private static X509Certificate2Collection ParseAuthority(string pem)
    {
        X509Certificate2Collection authority = [];
        authority.ImportFromPem(pem);
        return authority.Count > 0 ? authority : throw new CryptographicException("It holds no certificate.");
    }

    private static T FromPem<T>(SettingsTable table, string key, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw table.Error(key, $"the file cannot be read as PEM. {failure.Message}");
        }
    }
}
