using SnowRadar.Formats;

namespace SnowRadar.Cli.Printing;

internal static class OutputFile
{
    /// <summary>
    /// Writes beside the file and then takes its place, so that a failure leaves neither half a file nor a lost old one.
    /// </summary>
    public static void Write(string path, Action<Stream> write)
    {
        string partial = path + ".partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (FileStream file = File.Create(partial))
                write(file);
            File.Move(partial, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"{path} cannot be written: {failure.Message.Replace(".partial", "", StringComparison.Ordinal)}",
                failure
            );
        }
        catch (ArgumentOutOfRangeException failure) when (failure.Message.Contains("file system", StringComparison.Ordinal))
        {
            // This is how .NET reports EFBIG.
            throw new IOException($"{path} cannot be written: it would be larger than the file system allows.", failure);
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }

    /// <summary>The same for a folder that is new or empty.</summary>
    /// <param name="write">Is given a folder to fill, whose files are moved into place once it returns.</param>
    public static T WriteFolder<T>(string path, Func<string, T> write)
    {
        string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        bool exists = Directory.Exists(folder);
        if (exists && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new InputException("this folder is not empty. Name a new one, so that old and new files are not mixed.", path);
        if (File.Exists(folder))
            throw new InputException("this is a file, and a new folder is needed.", path);

        // A folder that exists may be a mount point, which cannot be replaced.
        string partial = (exists ? folder + Path.DirectorySeparatorChar : folder) + $".partial-{Guid.NewGuid():N}"[..17];
        try
        {
            Directory.CreateDirectory(partial);
            T written = write(partial);
            if (!exists)
                Directory.Move(partial, folder);
            foreach (string entry in exists ? Directory.GetFileSystemEntries(partial) : [])
                Directory.Move(entry, Path.Combine(folder, Path.GetFileName(entry)));
            return written;
        }
        finally
        {
            if (Directory.Exists(partial))
                Directory.Delete(partial, recursive: true);
        }
    }

    public static void RefuseIfSource(string output, string source)
    {
        static string Real(string path) =>
            Path.GetFullPath(File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path);
        if (File.Exists(source) && File.Exists(output) && Real(source).Equals(Real(output), StringComparison.OrdinalIgnoreCase))
            throw new InputException("this is the source, and would be overwritten. Name another output.", output);
    }

    public static void WriteText(string path, Action<TextWriter> write) =>
        Write(
            path,
            file =>
            {
                using var text = new StreamWriter(file);
                write(text);
            }
        );
}
