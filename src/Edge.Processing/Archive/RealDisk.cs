using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SnowRadar.Edge.Archive;

/// <summary>The computer's own file system.</summary>
public sealed class RealDisk : IDisk
{
    private RealDisk() { }

    public static RealDisk Instance { get; } = new();

    public IReadOnlyList<DiskFile> List(string folder)
    {
        if (!Directory.Exists(folder))
            return [];
        try
        {
            return
            [
                .. new DirectoryInfo(folder)
                    .EnumerateFiles()
                    .Where(file => file.Exists)
                    .OrderBy(file => file.Name, StringComparer.Ordinal)
                    .Select(file => new DiskFile(Path.Combine(folder, file.Name), file.Length)),
            ];
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException(denied.Message, denied);
        }
    }

    public Stream OpenRead(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (DirectoryNotFoundException missing)
        {
            throw new FileNotFoundException(missing.Message, path, missing);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException(denied.Message, denied);
        }
    }

    public void Append(string path, ReadOnlySpan<byte> bytes)
    {
        bool isNew = !File.Exists(path);
        Write(path, FileMode.Append, bytes);
        if (isNew)
            FlushFolderOf(path);
    }

    public void Replace(string path, ReadOnlySpan<byte> bytes)
    {
        string draft = path + ".new";
        try
        {
            Write(draft, FileMode.Create, bytes);
            File.Move(draft, path, overwrite: true);
            FlushFolderOf(path);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException(denied.Message, denied);
        }
        finally
        {
            Delete(draft);
        }
    }

    public void Delete(string path)
    {
        try
        {
            if (File.Exists(path))
                File.Delete(path);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException(denied.Message, denied);
        }
    }

    public long FreeBytes(string folder)
    {
        var existing = new DirectoryInfo(folder);
        while (!existing.Exists && existing.Parent is { } parent)
            existing = parent;
        return new DriveInfo(existing.FullName).AvailableFreeSpace;
    }

    private static void Write(string path, FileMode mode, ReadOnlySpan<byte> bytes)
    {
        try
        {
            Directory.CreateDirectory(FolderOf(path));
            using var file = new FileStream(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);
            file.Write(bytes);
            file.Flush(flushToDisk: true);
        }
        catch (ArgumentOutOfRangeException failure)
        {
            // This is how .NET reports EFBIG.
            throw new IOException($"{path} would be larger than the file system allows.", failure);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException(denied.Message, denied);
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    // A new name survives a power cut only once its folder is flushed, and .NET will not open a folder.
    private static void FlushFolderOf(string path)
    {
        if (!OperatingSystem.IsLinux())
            return;
        const int ReadOnly = 0;
        int descriptor = Open(Encoding.UTF8.GetBytes(FolderOf(path) + '\0'), ReadOnly);
        if (descriptor < 0)
            return;
        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(folder);
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);
}
