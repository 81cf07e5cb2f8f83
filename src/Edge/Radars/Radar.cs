using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Radars;

/// <inheritdoc cref="IRadar"/>
public sealed class Radar : IRadar
{
    // Long enough for the instrument's capacitors to run down.
    private static readonly TimeSpan OffTime = TimeSpan.FromSeconds(5);

    private readonly RadarSettings _settings;
    private readonly TimeProvider _time;
    private readonly IAnalyser _analyser;
    private readonly DeviceLink _link;
    private readonly Pin _power,
        _transmitH,
        _receiveH,
        _loop;
    private readonly TimeSpan _bootTimeout;
    private bool _isOn;

    public Radar(RadarSettings settings, IHardware hardware, TimeProvider time)
    {
        (_settings, _time) = (settings, time);
        var kind = AnalyserKind.Of(settings.Analyser.Driver);
        _bootTimeout = settings.Analyser.BootTimeout ?? new[] { kind.LongestBoot, 3 * settings.Analyser.BootTime }.Max();
        _analyser = kind.Create(
            settings.Analyser,
            settings.Converter.AtAnalyser(Grid),
            [.. settings.Parameters.Values.Distinct()],
            time
        );
        _analyser.Panel?.CorrectionChanged = ReportCorrection;
        _power = new Pin(hardware, settings.Analyser.PowerPin, settings.Analyser.PowerActiveLow);
        _transmitH = new Pin(hardware, settings.Switches.TransmitPin);
        _receiveH = new Pin(hardware, settings.Switches.ReceivePin);
        _loop = new Pin(hardware, settings.Switches.LoopPin);
        _link = new DeviceLink(
            $"Radar {Name}",
            settings.Analyser.Link,
            hardware,
            time,
            PrepareAsync,
            _power.IsFitted ? CyclePowerAsync : null
        );
    }

    public string Name => _settings.Name;

    public FrequencyGrid Grid => _settings.Grid;

    public Channels Channels => _settings.Channels;

    public bool HasLoop => _loop.IsFitted;

    public double? TemperatureC => _analyser.TemperatureC;

    internal Action<DeviceNews> Noticed { get; set; } = _ => { };

    internal IBystander? Bystander
    {
        get => _link.Bystander;
        set => _link.Bystander = value;
    }

    public async Task<string> CheckAsync(CancellationToken cancellation)
    {
        Sweep sweep = await SweepAsync(SignalPath.Antenna, cancellation);
        foreach (Polarisation silent in sweep.Held().Where(each => sweep[each].Re.All(value => value == 0)))
            throw new DeviceException(
                DeviceFault.Garbled,
                $"Radar {Name} answers, but its {silent.Name()} sweep is all zeros. Check its ports and switches."
            );
        return $"{Wire.Quote(_analyser.Identity)} swept {Grid.Describe()} in {Channels.Describe()}."
            + (HasLoop ? "" : " With no loop, it sends its own band into the antenna from power-up until it is set.");
    }

    public async Task<Sweep> SweepAsync(SignalPath path, CancellationToken cancellation)
    {
        if (!_isOn && Bystander is not null)
            await Bystander.BeforeExchangeAsync(cancellation);
        await SwitchOnAsync(cancellation);
        return await SweepMean.TakeAsync(_settings.Analyser.Averages, () => _link.RunAsync(MeasureOrLeaveAsync, cancellation));

        async Task<Sweep> MeasureOrLeaveAsync(Wire wire, CancellationToken token)
        {
            try
            {
                return await MeasureAsync(wire, path, token);
            }
            catch
            {
                // It may have restarted.
                SelectLoop();
                throw;
            }
        }
    }

    /// <summary>The loop first, so that nothing reaches the antenna from an analyser that still has power.</summary>
    public IReadOnlyList<string> MakeSafe()
    {
        _isOn &= _settings.Analyser.KeepPowered;
        string?[] faults =
        [
            _loop.TrySet(true),
            _settings.Analyser.KeepPowered ? null : _power.TrySet(false),
            _transmitH.TrySet(false),
            _receiveH.TrySet(false),
        ];
        return [.. faults.OfType<string>()];
    }

    public Task SwitchOffAsync(CancellationToken cancellation)
    {
        _link.Close();
        MakeSafe();
        return Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        if (_analyser.Farewell is { } farewell)
            await _link.TrySendAsync(farewell);
        await SwitchOffAsync(CancellationToken.None);
        _link.Dispose();
    }

    /// <summary>For whenever nothing is being measured: an analyser that restarts by itself goes back to its own band.</summary>
    internal void SelectLoop() => _loop.TrySet(true);

    private async Task SelectLoopAsync(CancellationToken cancellation)
    {
        _loop.Set(true);
        if (HasLoop)
            await Task.Delay(_settings.Switches.Settle, _time, cancellation);
    }

    private async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        await SelectLoopAsync(cancellation);
        wire.Allow(DeviceLink.ReplyTime);
        await _analyser.PrepareAsync(wire, cancellation);
    }

    private async Task<Sweep> MeasureAsync(Wire wire, SignalPath path, CancellationToken cancellation)
    {
        _loop.Set(path == SignalPath.Loop);
        var sweep = new Sweep(Grid, Channels);
        foreach (
            var way in sweep
                .Held()
                .GroupBy(each =>
                    (Transmit: _transmitH.IsFitted && each.TransmitsH(), Receive: _receiveH.IsFitted && each.ReceivesH())
                )
        )
        {
            _transmitH.Set(way.Key.Transmit);
            _receiveH.Set(way.Key.Receive);
            if (_transmitH.IsFitted || _receiveH.IsFitted || _loop.IsFitted)
                await Task.Delay(_settings.Switches.Settle, _time, cancellation);
            await _analyser.MeasureAsync(
                wire,
                [.. way.Select(each => new Measurement(_settings.Parameters[each], sweep[each]))],
                cancellation
            );
        }
        foreach (Polarisation each in sweep.Held())
            _settings.Converter.ToAntenna(sweep[each]);
        return sweep;
    }

    private async Task SwitchOnAsync(CancellationToken cancellation)
    {
        if (_isOn || !_power.IsFitted)
            return;
        await SelectLoopAsync(cancellation);
        _power.Set(true);
        _link.ExpectBoot(_bootTimeout);

        // One that is kept powered is most likely running already.
        if (!_settings.Analyser.KeepPowered)
            await _link.LetBootAsync(_settings.Analyser.BootTime, cancellation);
        _isOn = true;
    }

    private async Task CyclePowerAsync(DeviceException cause, CancellationToken cancellation)
    {
        _power.Set(false);
        _isOn = false;
        Noticed(
            new(
                Name,
                Severity.Warning,
                "power_cycled",
                $"Radar {Name} is switched off and on, since nothing else helped: {cause.Message.TrimEnd('.')}."
            )
        );
        await Task.Delay(OffTime, _time, cancellation);
        await SwitchOnAsync(cancellation);
    }

    private void ReportCorrection()
    {
        (string found, string made, string setting) = _settings.Analyser.Correction
            ? ("off", "on", "false")
            : ("on", "off", "true");
        Noticed(
            new(
                Name,
                Severity.Warning,
                "analyser_correction_changed",
                $"Radar {Name}: the analyser's own correction was {found}, and has been switched {made}. If the radar was "
                    + $"calibrated with it {found}, calibrate again or set correction = {setting} under [radar.analyser]."
            )
        );
    }
}
