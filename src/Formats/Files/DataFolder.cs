namespace SnowRadar.Formats.Files;

/// <summary>Where a node or a station keeps its data.</summary>
public static class DataFolder
{
    /// <summary>A folder among the user's own application data, such as ~/.local/share/snowradar/NAME.</summary>
    public static string Usual(string name) =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "snowradar",
            name
        );

    /// <summary>
    /// Creates the folder if need be, and keeps a second program out until the result is disposed or the process dies.
    /// </summary>
    /// <param name="role">"node" or "station". One of each may share a folder.</param>
    /// <exception cref="IOException">The folder is in use or cannot be written.</exception>
    public static IDisposable Lock(string folder, string role)
    {
        string path = Path.Combine(folder, $"{role}.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure) when (IsHeldByAnother(failure))
        {
            throw new IOException(
                $"{folder} is in use by another snowradar. Stop that one first, or give this {role} a data folder of its own.",
                failure
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Cannot write to the data folder {folder}: "
                    + $"{failure.Message} Check its owner, and that the disk is not read-only.",
                failure
            );
        }
    }

    /// <summary>As <see cref="Lock"/>, but a folder that is there and cannot be written is no failure.</summary>
    public static IDisposable LockEvenIfReadOnly(string folder, string role)
    {
        try
        {
            return Lock(folder, role);
        }
        catch (IOException) when (Directory.Exists(folder) && !IsLocked(folder, role))
        {
            // A file can be locked without being written. With no file, nothing has run here that could be in the way.
            string path = Path.Combine(folder, $"{role}.lock");
            return File.Exists(path) ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None) : Stream.Null;
        }
    }

    /// <summary>Whether a program holds the <see cref="Lock"/>. It writes nothing, so it works on a failed disk too.</summary>
    public static bool IsLocked(string folder, string role)
    {
        try
        {
            using var probe = new FileStream(
                Path.Combine(folder, $"{role}.lock"),
                FileMode.Open,
                FileAccess.Read,
                FileShare.None
            );
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure is IOException held && IsHeldByAnother(held);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsHeldByAnother(IOException failure) => failure.HResult is 11 or 35 or unchecked((int)0x80070020);
}
