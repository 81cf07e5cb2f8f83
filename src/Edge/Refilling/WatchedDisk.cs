using SnowRadar.Edge.Archive;

namespace SnowRadar.Edge.Refilling;

/// <summary>Notes a read that failed. The readers of files skip it like damage, but unlike damage it may pass.</summary>
/// <param name="isStrict">Whether such a read ends the work, to be tried again.</param>
internal sealed class WatchedDisk(IDisk disk, bool isStrict = false) : IDisk
{
    /// <summary>The first one. A file that is gone is no failure.</summary>
    public IOException? ReadFailure { get; private set; }

    /// <exception cref="IOException">It is strict, and a read has failed.</exception>
    public void RequireSoundReads()
    {
        if (isStrict && ReadFailure is { } failure)
            throw new IOException(failure.Message, failure);
    }

    public IReadOnlyList<DiskFile> List(string folder) => disk.List(folder);

    public Stream OpenRead(string path)
    {
        try
        {
            return new WatchedFile(disk.OpenRead(path), this);
        }
        catch (IOException failure) when (failure is not FileNotFoundException)
        {
            ReadFailure ??= failure;
            throw;
        }
    }

    public void Append(string path, ReadOnlySpan<byte> bytes) => disk.Append(path, bytes);

    public void Replace(string path, ReadOnlySpan<byte> bytes) => disk.Replace(path, bytes);

    public void Delete(string path) => disk.Delete(path);

    public long FreeBytes(string folder) => disk.FreeBytes(folder);

    private sealed class WatchedFile(Stream file, WatchedDisk disk) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => file.CanSeek;

        public override bool CanWrite => false;

        public override long Length => file.Length;

        public override long Position
        {
            get => file.Position;
            set => file.Position = value;
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            try
            {
                return file.Read(buffer);
            }
            catch (IOException failure)
            {
                disk.ReadFailure ??= failure;
                throw;
            }
        }

        public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                file.Dispose();
            base.Dispose(disposing);
        }
    }
}
