using System.Buffers;
using System.Text;

namespace SnowRadar.Edge.Devices;

/// <summary>Bytes and lines to and from one device, under a deadline. Owns its stream. One caller at a time.</summary>
/// <remarks>A passed deadline, a closed stream and an endless reply all throw <see cref="DeviceException"/>.</remarks>
internal sealed class Wire(Stream stream, TimeProvider time) : IDisposable
{
    private const int DefaultMaxLength = 4096;
    private const int MaxDrainedBytes = 8 << 20;
    private const ConfigureAwaitOptions Quietly =
        ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext;

    private readonly byte[] _input = new byte[4096];
    private readonly ArrayBufferWriter<byte> _text = new();
    private int _start,
        _end;

    // A read outlives a timeout, because not every serial port can cancel one, and those that can may lose bytes.
    private Task<int>? _reading;
    private CancellationTokenSource _listening = new();

    private long _allowedSince = time.GetTimestamp();
    private TimeSpan _allowance = TimeSpan.FromSeconds(5);

    public TimeSpan Remaining => _allowance - time.GetElapsedTime(_allowedSince);

    /// <summary>Sets one deadline for all reading and writing until the next call.</summary>
    public void Allow(TimeSpan duration) => (_allowedSince, _allowance) = (time.GetTimestamp(), duration);

    public ValueTask WriteAsync(string text, CancellationToken cancellation) =>
        WriteAsync(Encoding.Latin1.GetBytes(text), cancellation);

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            Task writing = stream.WriteAsync(bytes, cancellation).AsTask();
            if (!await EndsWithinAsync(writing, Remaining, cancellation))
                throw new DeviceException(DeviceFault.Disconnected, "the link takes no more data");
            await writing;
        }
        catch (Exception failure) when (IsLinkFailure(failure))
        {
            throw Lost(failure);
        }
    }

    /// <summary>The next byte, which stays unread.</summary>
    public async ValueTask<byte> PeekAsync(CancellationToken cancellation)
    {
        await RequireInputAsync(cancellation);
        return _input[_start];
    }

    public async ValueTask ReadExactlyAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        while (destination.Length > 0)
        {
            await RequireInputAsync(cancellation);
            int count = Math.Min(destination.Length, _end - _start);
            _input.AsMemory(_start, count).CopyTo(destination);
            _start += count;
            destination = destination[count..];
        }
    }

    /// <summary>The next line that is not empty, whether it ends with CR, LF or both.</summary>
    public async ValueTask<string> ReadLineAsync(CancellationToken cancellation, int maxLength = DefaultMaxLength)
    {
        _text.ResetWrittenCount();
        int seen = 0;
        while (seen <= maxLength)
        {
            await RequireInputAsync(cancellation);
            int ending = _input.AsSpan(_start, _end - _start).IndexOfAny((byte)'\r', (byte)'\n');
            seen += Collect(ending < 0 ? _end - _start : ending);
            if (ending < 0)
                continue;

            bool isCrLf = _input[_start] == '\r' && _start + 1 < _end && _input[_start + 1] == '\n';
            _start += isCrLf ? 2 : 1;
            seen++;
            if (_text.WrittenCount > 0)
                return Encoding.Latin1.GetString(_text.WrittenSpan);
        }
        throw Endless(maxLength);
    }

    /// <summary>Everything before <paramref name="marker"/>, which is read and dropped.</summary>
    public async ValueTask<string> ReadUntilAsync(string marker, CancellationToken cancellation, int maxLength = DefaultMaxLength)
    {
        byte[] ending = Encoding.Latin1.GetBytes(marker);
        _text.ResetWrittenCount();
        while (!_text.WrittenSpan.EndsWith(ending))
        {
            if (_text.WrittenCount > maxLength)
                throw Endless(maxLength);
            await RequireInputAsync(cancellation);
            int last = _input.AsSpan(_start, _end - _start).IndexOf(ending[^1]);
            Collect(last < 0 ? _end - _start : last + 1);
        }
        return Encoding.Latin1.GetString(_text.WrittenSpan[..^ending.Length]);
    }

    /// <summary>Whether a byte is there, or comes within <paramref name="patience"/>. The deadline does not apply.</summary>
    public async ValueTask<bool> WaitForInputAsync(TimeSpan patience, CancellationToken cancellation)
    {
        try
        {
            while (_start == _end)
            {
                cancellation.ThrowIfCancellationRequested();
                Task<int> reading = _reading ??= stream.ReadAsync(_input, _listening.Token).AsTask();
                if (!await EndsWithinAsync(reading, patience, cancellation))
                    return false;
                _reading = null;
                if (reading.IsCanceled)
                    continue;

                (_start, _end) = (0, await reading);
                if (_end == 0)
                    throw new DeviceException(DeviceFault.Disconnected, "the other end closed the link");
            }
            return true;
        }
        catch (Exception failure) when (IsLinkFailure(failure))
        {
            throw Lost(failure);
        }
    }

    /// <summary>Drops input until none has come for <paramref name="quiet"/>.</summary>
    /// <returns>The number of bytes dropped.</returns>
    public async ValueTask<int> DrainAsync(TimeSpan quiet, CancellationToken cancellation)
    {
        int dropped = 0;
        while (await WaitForInputAsync(quiet, cancellation))
        {
            dropped += _end - _start;
            _start = _end;
            if (dropped > MaxDrainedBytes || Remaining < TimeSpan.Zero)
                throw new DeviceException(DeviceFault.Garbled, "the device does not stop sending");
        }
        return dropped;
    }

    /// <summary>Call when no reply is awaited: on Linux a serial port polls every millisecond while a read is open.</summary>
    public void StopListening()
    {
        if (_reading is not { IsCompleted: false })
            return;
        _listening.Cancel();
        _listening.Dispose();
        _listening = new CancellationTokenSource();
    }

    public void Dispose()
    {
        StopListening();
        _listening.Dispose();
        try
        {
            stream.Dispose();
        }
        catch (Exception failure) when (IsLinkFailure(failure))
        {
            // Closing an unplugged port fails, and leaves it closed all the same.
        }
    }

    /// <summary>A device's reply, made fit for a one-line message.</summary>
    public static string Quote(string reply)
    {
        const int MaxShown = 60;
        string shown = string.Concat(reply.Trim().Take(MaxShown).Select(c => c is >= ' ' and <= '~' ? c : '?'));
        return reply.Trim().Length > MaxShown ? $"\"{shown}...\"" : $"\"{shown}\"";
    }

    private int Collect(int count)
    {
        _text.Write(_input.AsSpan(_start, count));
        _start += count;
        return count;
    }

    private async ValueTask RequireInputAsync(CancellationToken cancellation)
    {
        if (_start < _end)
            return;
        TimeSpan remaining = Remaining;
        if (remaining < TimeSpan.Zero || !await WaitForInputAsync(remaining, cancellation))
            throw new DeviceException(DeviceFault.TimedOut, $"no whole reply came within {_allowance.TotalSeconds:0.#} s");
    }

    private async ValueTask<bool> EndsWithinAsync(Task task, TimeSpan patience, CancellationToken cancellation)
    {
        if (!task.IsCompleted && patience > TimeSpan.Zero)
        {
            await task.WaitAsync(patience, time, cancellation).ConfigureAwait(Quietly);
            cancellation.ThrowIfCancellationRequested();
        }
        return task.IsCompleted;
    }

    private static bool IsLinkFailure(Exception failure) =>
        failure is IOException or InvalidOperationException or UnauthorizedAccessException or TimeoutException;

    private static DeviceException Lost(Exception failure) =>
        new(DeviceFault.Disconnected, $"the link was lost ({failure.Message.TrimEnd('.')})", failure);

    private static DeviceException Endless(int maxLength) =>
        new(DeviceFault.Garbled, $"a reply ran past {maxLength} bytes without ending");
}
