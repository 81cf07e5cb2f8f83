namespace SnowRadar.Edge.Archive;

public readonly record struct DiskFile(string Path, long Bytes);

/// <summary>The node's storage. A write creates its folder, and has reached the card when it returns.</summary>
/// <remarks>Every failure, a full or read-only disk included, is an <see cref="IOException"/>.</remarks>
public interface IDisk
{
    /// <summary>The files directly in a folder, ordered by name. A folder that does not exist is empty.</summary>
    IReadOnlyList<DiskFile> List(string folder);

    /// <summary>Opens a file for reading and seeking, even while it is being appended to.</summary>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    Stream OpenRead(string path);

    /// <summary>Adds to a file, or starts it. A failure or a power cut may leave the first part of the bytes.</summary>
    void Append(string path, ReadOnlySpan<byte> bytes);

    /// <summary>Writes a whole file. A failure or a power cut leaves the old content or the new, never a mixture.</summary>
    void Replace(string path, ReadOnlySpan<byte> bytes);

    /// <summary>Removes a file if it exists.</summary>
    void Delete(string path);

    long FreeBytes(string folder);
}
