namespace SnowRadar.Edge.Devices;

/// <summary>The wire to one device. Opens on first use, and recovers: resynchronise, then reopen, then cycle the power.</summary>
/// <param name="name">The device's name in messages.</param>
/// <param name="settings">Where it is plugged in.</param>
/// <param name="hardware">Opens the wire.</param>
/// <param name="time">Times the deadlines and the back-off.</param>
/// <param name="synchronise">Brings the device from any state to a known one. Runs after opening and after a fault.</param>
/// <param name="cyclePower">Switches the device off and on, if it has a relay. It is told of the fault that calls for it.</param>
internal sealed class DeviceLink(
    string name,
    LinkSettings settings,
    IHardware hardware,
    TimeProvider time,
    Func<Wire, CancellationToken, Task> synchronise,
    Func<DeviceException, CancellationToken, Task>? cyclePower = null
) : IDisposable
{
    /// <summary>The deadline that each exchange starts with. <see cref="Wire.Allow"/> replaces it.</summary>
    public static readonly TimeSpan ReplyTime = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ReopenPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstBackOff = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromMinutes(15);

    private Wire? _wire;
    private bool _inStep;
    private long _gaveUpAt;
    private TimeSpan _backOff;
    private (long Since, TimeSpan Patience)? _boot;

    private enum Remedy
    {
        None,
        Resynchronise,
        Reopen,
        CyclePower,
    }

    public IBystander? Bystander { get; set; }

    /// <summary>Runs an exchange, again after each remedy, so it must be safe to repeat.</summary>
    /// <remarks>
    /// When every remedy has failed, calls get a single try for a while, which doubles each time. A dead device then costs a
    /// scan little time and its relay little wear, and a mended one is still found at once.
    /// </remarks>
    public async Task<T> RunAsync<T>(Func<Wire, CancellationToken, Task<T>> exchange, CancellationToken cancellation)
    {
        bool backingOff = _backOff > TimeSpan.Zero && time.GetElapsedTime(_gaveUpAt) < _backOff;
        DeviceException? last = null;
        for (Remedy remedy = Remedy.None; ; remedy++)
        {
            bool isBooting = false;
            try
            {
                await ApplyAsync(remedy, last, cancellation);
                isBooting = true;
                await AwaitBootAsync(cancellation);
                isBooting = false;
                await (Bystander?.BeforeExchangeAsync(cancellation) ?? Task.CompletedTask);
                T result = await TryAsync(exchange, cancellation);
                _backOff = TimeSpan.Zero;
                return result;
            }
            catch (DeviceException failure) when (IsOfTheLink(failure.Fault))
            {
                // One that has only just had its power, and all the time that it may need, gains nothing from losing it again.
                last = failure;
                if (!backingOff && !isBooting && remedy < LastRemedyFor(failure.Fault))
                    continue;
                if (failure.Fault != DeviceFault.Refused)
                    GiveUp(backingOff);
                throw Explain(failure);
            }
        }
    }

    public Task RunAsync(Func<Wire, CancellationToken, Task> exchange, CancellationToken cancellation) =>
        RunAsync(
            async (wire, token) =>
            {
                await exchange(wire, token);
                return true;
            },
            cancellation
        );

    /// <summary>The device has just been given power. Until it answers, or the time is up, silence is no fault.</summary>
    public void ExpectBoot(TimeSpan patience)
    {
        Close();
        _boot = (time.GetTimestamp(), patience);
    }

    /// <summary>Leaves a device that is starting alone for a time.</summary>
    public async Task LetBootAsync(TimeSpan duration, CancellationToken cancellation)
    {
        for (TimeSpan left = duration; left > TimeSpan.Zero; left -= ReopenPause)
        {
            await Task.Delay(left < ReopenPause ? left : ReopenPause, time, cancellation);
            await (Bystander?.WhileBootingAsync(cancellation) ?? Task.CompletedTask);
        }
    }

    /// <summary>Writes at once if the wire is open, in step or not, and awaits no reply. For a stop that cannot wait.</summary>
    /// <returns>Whether the bytes left.</returns>
    public async Task<bool> TrySendAsync(string command)
    {
        if (_wire is null)
            return false;
        _inStep = false;
        try
        {
            _wire.Allow(ReplyTime);
            await _wire.WriteAsync(command, CancellationToken.None);
            return true;
        }
        catch (DeviceException)
        {
            Close();
            return false;
        }
    }

    /// <summary>Closes the wire until the next exchange.</summary>
    public void Close()
    {
        _wire?.Dispose();
        (_wire, _inStep) = (null, false);
    }

    public void Dispose() => Close();

    private static bool IsOfTheLink(DeviceFault fault) =>
        fault is DeviceFault.Disconnected or DeviceFault.TimedOut or DeviceFault.Garbled or DeviceFault.Refused;

    // A refusal may come from a command that was damaged on its way, but a device that refuses twice means it.
    private Remedy LastRemedyFor(DeviceFault fault) =>
        fault == DeviceFault.Refused ? Remedy.Resynchronise
        : cyclePower is null ? Remedy.Reopen
        : Remedy.CyclePower;

    private async Task ApplyAsync(Remedy remedy, DeviceException? cause, CancellationToken cancellation)
    {
        if (remedy < Remedy.Reopen)
            return;
        Close();
        await (remedy == Remedy.Reopen ? Task.Delay(ReopenPause, time, cancellation) : cyclePower!(cause!, cancellation));
    }

    private async Task AwaitBootAsync(CancellationToken cancellation)
    {
        while (_boot is var (since, patience))
        {
            try
            {
                await TryAsync((_, _) => Task.FromResult(true), cancellation);
                _boot = null;
            }
            catch (DeviceException failure) when (failure.Fault == DeviceFault.Refused)
            {
                // It has answered. Whether it means its refusal is found out in the usual way.
                _boot = null;
            }
            catch (DeviceException failure) when (time.GetElapsedTime(since) >= patience)
            {
                _boot = null;
                throw new DeviceException(
                    failure.Fault,
                    $"it has not started within its boot_timeout of {patience.TotalSeconds:0} s: {failure.Message}",
                    failure
                );
            }
            catch (DeviceException)
            {
                Close();
                await LetBootAsync(ReopenPause, cancellation);
            }
        }
    }

    private async Task<T> TryAsync<T>(Func<Wire, CancellationToken, Task<T>> exchange, CancellationToken cancellation)
    {
        // Only a new connection is sure to be rid of a late reply, which would otherwise answer the next query.
        if (!_inStep && settings is TcpLink)
            Close();
        Wire wire = _wire ??= new Wire(await OpenAsync(cancellation), time);
        bool wasInStep = _inStep;
        _inStep = false;
        try
        {
            wire.Allow(ReplyTime);
            if (!wasInStep)
                await synchronise(wire, cancellation);
            wire.Allow(ReplyTime);
            T result = await exchange(wire, cancellation);
            _inStep = true;
            return result;
        }
        catch (DeviceException failure) when (failure.Fault == DeviceFault.Disconnected)
        {
            Close();
            throw;
        }
        finally
        {
            _wire?.StopListening();
        }
    }

    private async Task<Stream> OpenAsync(CancellationToken cancellation)
    {
        using var deadline = new CancellationTokenSource(ConnectTime, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellation);
        try
        {
            return await settings.OpenAsync(hardware, either.Token);
        }
        catch (IOException failure)
        {
            throw new DeviceException(DeviceFault.Disconnected, $"cannot be opened ({failure.Message.TrimEnd('.')})", failure);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new DeviceException(DeviceFault.Disconnected, $"no connection within {ConnectTime.TotalSeconds:0} s");
        }
    }

    private void GiveUp(bool wasBackingOff)
    {
        Close();
        if (wasBackingOff)
            return;
        _gaveUpAt = time.GetTimestamp();
        _backOff = TimeSpan.FromTicks(Math.Clamp(2 * _backOff.Ticks, FirstBackOff.Ticks, LongestBackOff.Ticks));
    }

    private DeviceException Explain(DeviceException failure)
    {
        string advice = failure.Fault switch
        {
            DeviceFault.Refused => "",
            DeviceFault.Garbled => " Check that the settings name the right kind of device, and check its cable.",
            _ => " " + settings.Advice,
        };
        return new DeviceException(failure.Fault, $"{name} at {settings}: {failure.Message.TrimEnd('.')}.{advice}", failure);
    }
}
