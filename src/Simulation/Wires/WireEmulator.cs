using System.Buffers;
using System.Text;

namespace SnowRadar.Simulation.Wires;

/// <summary>A device at the far end of a wire, with the faults that any such device can have.</summary>
/// <remarks>
/// A subclass is a plain state machine: bytes come in through <see cref="Receive"/> and go out through
/// <see cref="Send(string)"/>. It is never entered by two threads at once, and starts no thread or task of its own.
/// </remarks>
public abstract class WireEmulator(TimeProvider time)
{
    private readonly Lock _lock = new();
    private readonly ArrayBufferWriter<byte> _reply = new();
    private readonly HashSet<ITimer> _timers = [];
    private readonly long _createdAt = time.GetTimestamp();
    private EmulatorStream? _stream;
    private TimeSpan _busyUntil;
    private TimeSpan _lateness;
    private TimeSpan? _poweredAt;
    private Func<byte[], byte[]>? _tamperOnce;
    private bool _unplugged;

    public bool IsPowered { get; private set; } = true;

    /// <summary>For this long after its power comes, its port or server is not there.</summary>
    public TimeSpan BootTime { get; set; }

    public bool IsBooting => IsPowered && Now - _poweredAt < BootTime;

    /// <summary>A hung device ignores its input until this is cleared or its power is cycled.</summary>
    public bool IsHung { get; set; }

    /// <summary>Changes every reply on its way, until set to null.</summary>
    public Func<byte[], byte[]>? Tamper { get; set; }

    /// <summary>How often a host has opened the wire.</summary>
    public int Connections { get; private set; }

    public bool IsConnected => _stream is { IsOpen: true };

    protected TimeProvider Time => time;

    /// <summary>Time since the emulator was made. It never steps.</summary>
    protected internal TimeSpan Now => time.GetElapsedTime(_createdAt);

    /// <summary>The host's end of a serial line. Replies that were still on their way to the last host arrive here.</summary>
    public Stream OpenSerial() => Open(keepLateReplies: true);

    /// <summary>The host's end of a new TCP connection, which displaces the last.</summary>
    public Stream OpenSocket() => Open(keepLateReplies: false);

    /// <param name="silently">The open port reports nothing and swallows everything, as one can after a USB replug.</param>
    public void Unplug(bool silently = false) =>
        Run(() =>
        {
            _unplugged = true;
            Disconnect(silently);
        });

    /// <summary>Lets the wire be opened again. A stream from before stays dead.</summary>
    public void PlugIn() => Run(() => _unplugged = false);

    public void SetPower(bool on) =>
        Run(() =>
        {
            if (on == IsPowered)
                return;
            (IsPowered, IsHung, _poweredAt) = (on, false, Now);
            foreach (ITimer timer in _timers)
                timer.Dispose();
            _timers.Clear();
            Disconnect(silently: false);
            if (on)
                OnPowerUp();
        });

    /// <summary>Puts random bytes ahead of the next reply.</summary>
    public void InjectGarbage(Random random, int count = 16)
    {
        byte[] garbage = new byte[count];
        random.NextBytes(garbage);
        _tamperOnce = reply => [.. garbage, .. reply];
    }

    /// <summary>Loses the second half of the next reply.</summary>
    public void TruncateNextReply() => _tamperOnce = reply => reply[..(reply.Length / 2)];

    /// <summary>Holds back the next reply, and so all that follow it.</summary>
    public void DelayNextReply(TimeSpan lateness) => _lateness = lateness;

    internal void Deliver(EmulatorStream from, ReadOnlyMemory<byte> bytes) =>
        Run(() =>
        {
            if (from == _stream && !IsHung)
                Receive(bytes.Span);
        });

    /// <summary>Takes bytes from the host, cut up anyhow.</summary>
    protected abstract void Receive(ReadOnlySpan<byte> bytes);

    /// <summary>A host has opened the wire. On a new socket, unlike a serial line, half a command does not linger.</summary>
    protected virtual void OnConnected(bool isNewSocket) { }

    /// <summary>Power has come back: forget whatever the real device forgets.</summary>
    protected virtual void OnPowerUp() { }

    protected void Send(ReadOnlySpan<byte> bytes) => _reply.Write(bytes);

    protected void Send(string text) => Encoding.Latin1.GetBytes(text, _reply);

    /// <summary>Whatever is sent after this call arrives that much later.</summary>
    protected void StayBusy(TimeSpan duration)
    {
        Flush();
        _busyUntil = (_busyUntil > Now ? _busyUntil : Now) + duration;
    }

    /// <summary>Runs <paramref name="action"/>, which may send, once after a delay, unless the power goes first.</summary>
    protected void After(TimeSpan delay, Action action)
    {
        ITimer? timer = null;
        timer = time.CreateTimer(_ => Run(Fire), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        _timers.Add(timer);
        timer.Change(delay, Timeout.InfiniteTimeSpan);

        void Fire()
        {
            timer!.Dispose();
            if (_timers.Remove(timer))
                action();
        }
    }

    /// <summary>Closes the connection from the device's side, once what was sent has been read.</summary>
    protected void HangUp()
    {
        Flush();
        _stream?.EndOutput();
    }

    /// <summary>Enters the state machine from outside, and delivers whatever it sends.</summary>
    protected void Run(Action action)
    {
        EmulatorStream? before,
            after;
        lock (_lock)
        {
            before = _stream;
            action();
            Flush();
            after = _stream;
        }

        // Outside the lock, because the reader may carry on from here and write its next command.
        before?.WakeReader();
        if (after != before)
            after?.WakeReader();
    }

    private EmulatorStream Open(bool keepLateReplies)
    {
        var stream = new EmulatorStream(this, time);
        Run(() =>
        {
            if (_unplugged || !IsPowered || IsBooting)
                throw new IOException("nothing is there");
            if (keepLateReplies)
                _stream?.PassLateRepliesTo(stream);
            else
                _busyUntil = TimeSpan.Zero;
            _stream?.Break();
            _stream = stream;
            Connections++;
            if (!IsHung)
                OnConnected(isNewSocket: !keepLateReplies);
        });
        return stream;
    }

    private void Disconnect(bool silently)
    {
        if (!silently)
            _stream?.Break();
        (_stream, _busyUntil) = (null, TimeSpan.Zero);
    }

    private void Flush()
    {
        if (_reply.WrittenCount == 0)
            return;
        byte[] reply = _reply.WrittenSpan.ToArray();
        _reply.ResetWrittenCount();
        if (_stream is null || IsHung)
            return;

        if (_tamperOnce is not null)
            (reply, _tamperOnce) = (_tamperOnce(reply), null);
        if (_lateness > TimeSpan.Zero)
            (_busyUntil, _lateness) = (Now + _lateness, TimeSpan.Zero);
        _stream.Enqueue(Tamper is null ? reply : Tamper(reply), _busyUntil);
    }
}
