using SnowRadar.Edge.Archive;

namespace SnowRadar.Simulation.Disks;

/// <summary>A disk in memory that can be full, or lose power in the middle of a write.</summary>
public sealed class MemoryDisk : IDisk
{
    private readonly SortedDictionary<string, MemoryStream> _files = new(StringComparer.Ordinal);

    public long CapacityBytes { get; set; } = 32_000_000_000;

    /// <summary>While true, something else has taken all free space.</summary>
    public bool IsFull { get; set; }

    /// <summary>
    /// Power fails once this many more bytes are written. Nothing can be changed until it is set to null again.
    /// </summary>
    public long? BytesUntilPowerCut { get; set; }

    /// <summary>The wear on the card so far.</summary>
    public long BytesWritten { get; private set; }

    public IReadOnlyList<DiskFile> List(string folder)
    {
        string wanted = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        return
        [
            .. _files
                .Where(file => Path.GetDirectoryName(file.Key) == wanted)
                .Select(file => new DiskFile(Path.Combine(folder, Path.GetFileName(file.Key)), file.Value.Length)),
        ];
    }

    /// <summary>The file as it is now. Written bytes never change, so they need no copy.</summary>
    public Stream OpenRead(string path) =>
        _files.TryGetValue(Path.GetFullPath(path), out MemoryStream? content)
            ? new MemoryStream(content.GetBuffer(), 0, (int)content.Length, writable: false)
            : throw new FileNotFoundException($"Could not find file '{path}'.", path);

    public void Append(string path, ReadOnlySpan<byte> bytes)
    {
        RequirePower();
        path = Path.GetFullPath(path);
        if (!_files.TryGetValue(path, out MemoryStream? content))
            _files[path] = content = new();
        Write(content, bytes, path);
    }

    public void Replace(string path, ReadOnlySpan<byte> bytes)
    {
        RequirePower();
        MemoryStream draft = new();
        Write(draft, bytes, path);
        _files[Path.GetFullPath(path)] = draft;
    }

    public void Delete(string path)
    {
        RequirePower();
        _files.Remove(Path.GetFullPath(path));
    }

    public long FreeBytes(string folder) => IsFull ? 0 : Math.Max(0, CapacityBytes - _files.Values.Sum(file => file.Length));

    private void Write(MemoryStream content, ReadOnlySpan<byte> bytes, string path)
    {
        int taken = (int)Math.Min(bytes.Length, Math.Min(FreeBytes(path), BytesUntilPowerCut ?? long.MaxValue));
        content.Write(bytes[..taken]);
        BytesWritten += taken;
        BytesUntilPowerCut -= taken;
        if (taken == bytes.Length)
            return;
        RequirePower();
        throw new IOException($"No space left on device : '{path}'");
    }

    private void RequirePower()
    {
        if (BytesUntilPowerCut <= 0)
            throw new IOException("The power is off.");
    }
}
