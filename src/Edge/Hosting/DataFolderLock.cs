namespace SnowRadar.Edge.Hosting;

/// <summary>Keeps a second program off a node's data and devices. The system lets go of it if the process dies.</summary>
public static class DataFolderLock
{
    /// <summary>Creates the folder if need be, and holds it until the result is disposed.</summary>
    /// <exception cref="IOException">The folder is in use or cannot be written.</exception>
    public static IDisposable Take(string folder)
    {
        string path = Path.Combine(folder, "node.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure) when (IsHeldByAnother(failure))
        {
            throw new IOException(
                $"{folder} is in use by another snowradar. Stop that one first, or give this node a data folder of its own.",
                failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Cannot write to the data folder {folder}: {failure.Message} Check its owner, and that the disk is not read-only.",
                failure);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsHeldByAnother(IOException failure) => failure.HResult is 11 or 35 or unchecked((int)0x80070020);
}
