namespace SnowRadar.Cli.Products;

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
