namespace SnowRadar.Simulation.Wires;

/// <summary>
/// The host's end of an in-memory wire. A write runs the emulator at once; its replies arrive when they are due.
/// </summary>
internal sealed class EmulatorStream(WireEmulator device, TimeProvider time) : Stream
{
    // A port's buffer is finite too: what nobody reads is lost.
    private const int MaxQueuedBytes = 16 << 20;

    private readonly Lock _lock = new();
    private readonly Queue<(byte[] Bytes, TimeSpan Due)> _replies = new();
    private int _readOfFirst;
    private int _queuedBytes;
    private TaskCompletionSource? _reader;
    private ITimer? _timer;
    private bool _broken,
        _ended,
        _disposed;

    public bool IsOpen => !_broken && !_ended && !_disposed;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public void Enqueue(byte[] bytes, TimeSpan due)
    {
        lock (_lock)
        {
            if (bytes.Length == 0 || _queuedBytes > MaxQueuedBytes)
                return;
            _replies.Enqueue((bytes, due));
            _queuedBytes += bytes.Length;
        }
    }

    public void PassLateRepliesTo(EmulatorStream next)
    {
        lock (_lock)
        {
            foreach (var (bytes, due) in _replies.Where(reply => reply.Due > device.Now))
                next.Enqueue(bytes, due);
        }
    }

    public void Break() => _broken = true;

    public void EndOutput() => _ended = true;

    public void WakeReader()
    {
        TaskCompletionSource? reader;
        lock (_lock)
            (reader, _reader) = (_reader, null);
        reader?.TrySetResult();
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            TaskCompletionSource reader;
            lock (_lock)
            {
                ThrowIfDead();
                int count = TakeDue(buffer.Span);
                if (count > 0 || (_ended && _replies.Count == 0))
                    return count;
                _reader = reader = new TaskCompletionSource();
                if (_replies.TryPeek(out var next))
                    WakeAfter(next.Due - device.Now);
            }
            using (cancellationToken.UnsafeRegister(_ => WakeReader(), null))
                await reader.Task;
        }
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        ThrowIfDead();
        if (!_ended)
            device.Deliver(this, buffer);
        return ValueTask.CompletedTask;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    /// <summary>Returns what has arrived, which may be nothing: blocking would stop virtual time.</summary>
    public override int Read(byte[] buffer, int offset, int count)
    {
        ThrowIfDead();
        lock (_lock)
            return TakeDue(buffer.AsSpan(offset, count));
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        ThrowIfDead();
        if (!_ended)
            device.Deliver(this, buffer.AsMemory(offset, count));
    }

    public override void Flush() { }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        lock (_lock)
        {
            _disposed = true;
            _timer?.Dispose();
        }
        WakeReader();
        base.Dispose(disposing);
    }

    private void ThrowIfDead()
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (_broken)
            throw new IOException("the device has gone");
    }

    private int TakeDue(Span<byte> buffer)
    {
        int count = 0;
        while (count < buffer.Length && _replies.TryPeek(out var first) && first.Due <= device.Now)
        {
            int taken = Math.Min(buffer.Length - count, first.Bytes.Length - _readOfFirst);
            first.Bytes.AsSpan(_readOfFirst, taken).CopyTo(buffer[count..]);
            count += taken;
            _readOfFirst += taken;
            if (_readOfFirst < first.Bytes.Length)
                break;
            _replies.Dequeue();
            _readOfFirst = 0;
        }
        _queuedBytes -= count;
        return count;
    }

    // Rounded up, because a system timer drops fractions of a millisecond and would wake the reader too early.
    private void WakeAfter(TimeSpan delay)
    {
        _timer ??= time.CreateTimer(_ => WakeReader(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _timer.Change(TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(delay.TotalMilliseconds))), Timeout.InfiniteTimeSpan);
    }
}
