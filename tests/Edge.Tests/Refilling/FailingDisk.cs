using SnowRadar.Edge.Archive;

namespace SnowRadar.Edge.Tests.Refilling;

/// <summary>A disk whose reads fail on demand. Writing goes on.</summary>
internal sealed class FailingDisk(IDisk disk) : IDisk
{
    public Func<string, bool> FailsToList { get; set; } = _ => false;

    public Func<string, bool> FailsToOpen { get; set; } = _ => false;

    public Func<string, bool> FailsToRead { get; set; } = _ => false;

    public void Heal() => FailsToList = FailsToOpen = FailsToRead = _ => false;

    public IReadOnlyList<DiskFile> List(string folder) => FailsToList(folder) ? throw Failure() : disk.List(folder);

    public Stream OpenRead(string path) =>
        FailsToOpen(path) ? throw Failure()
        : FailsToRead(path) ? new Unreadable()
        : disk.OpenRead(path);

    public void Append(string path, ReadOnlySpan<byte> bytes) => disk.Append(path, bytes);

    public void Replace(string path, ReadOnlySpan<byte> bytes) => disk.Replace(path, bytes);

    public void Delete(string path) => disk.Delete(path);

    public long FreeBytes(string folder) => disk.FreeBytes(folder);

    private static IOException Failure() => new("Input/output error");

    private sealed class Unreadable() : MemoryStream(new byte[1000])
    {
        public override int Read(byte[] buffer, int offset, int count) => throw Failure();
    }
}
