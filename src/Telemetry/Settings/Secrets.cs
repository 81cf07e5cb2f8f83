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

    public static X509Certificate2? Certificate(this SettingsTable table)
    {
        (string? certificate, string? key) = (
            table.OptionalExistingFile("certificate_file"),
            table.OptionalExistingFile("key_file")
        );

        // Windows can use a key for TLS only after it has been through PKCS #12.
        return certificate is null
            ? null
            : FromPem(
                table,
                "certificate_file",
                () =>
                    X509CertificateLoader.LoadPkcs12(
                        X509Certificate2.CreateFromPemFile(certificate, key).Export(X509ContentType.Pkcs12),
                        null
                    )
            );
    }

    public static X509Certificate2Collection? Authority(this SettingsTable table, string key) =>
        table.OptionalExistingFile(key) is not { } path
            ? null
            : FromPem(
                table,
                key,
                () =>
                {
                    X509Certificate2Collection authority = [];
                    authority.ImportFromPemFile(path);
                    return authority.Count > 0 ? authority : throw new CryptographicException("It holds no certificate.");
                }
            );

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
