using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars.Analysers;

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
    private bool _isOn;

    public Radar(RadarSettings settings, IHardware hardware, TimeProvider time)
    {
        (_settings, _time) = (settings, time);
        _analyser = AnalyserKind
            .Of(settings.Analyser.Driver)
            .Create(settings.Analyser, settings.Converter.AtAnalyser(Grid), [.. settings.Parameters.Values.Distinct()], time);
        _power = new Pin(hardware, settings.Analyser.PowerPin, settings.Analyser.PowerActiveLow);
        _transmitH = new Pin(hardware, settings.Switches.TransmitPin);
        _receiveH = new Pin(hardware, settings.Switches.ReceivePin);
        _loop = new Pin(hardware, settings.Switches.LoopPin);
        _link = new DeviceLink(
            $"Radar {Name}",
            settings.Analyser.Link,
            hardware,
            time,
            _analyser.PrepareAsync,
            _power.IsFitted ? CyclePowerAsync : null
        );
    }

    public string Name => _settings.Name;

    public FrequencyGrid Grid => _settings.Grid;

    public Channels Channels => _settings.Channels;

    public bool HasLoop => _loop.IsFitted;

    public double? TemperatureC => _analyser.TemperatureC;

    public async Task<string> CheckAsync(CancellationToken cancellation)
    {
        Sweep sweep = await SweepAsync(SignalPath.Antenna, cancellation);
        foreach (Polarisation silent in sweep.Held().Where(each => sweep[each].Re.All(value => value == 0)))
            throw new DeviceException(
                DeviceFault.Garbled,
                $"Radar {Name} answers, but its {silent.Name()} sweep is all zeros. Check its ports and switches."
            );
        return $"{Wire.Quote(_analyser.Identity)} swept {Grid.Describe()} in {Channels.Describe()}.";
    }

    public async Task<Sweep> SweepAsync(SignalPath path, CancellationToken cancellation)
    {
        await SwitchOnAsync(cancellation);
        _loop.Set(path == SignalPath.Loop);
        return await _link.RunAsync(MeasureAsync, cancellation);
    }

    public Task SwitchOffAsync(CancellationToken cancellation)
    {
        _link.Close();
        foreach (Pin pin in new[] { _power, _transmitH, _receiveH, _loop })
            pin.TryRelease();
        _isOn = false;
        return Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        if (_analyser.Farewell is { } farewell)
            await _link.TrySendAsync(farewell);
        await SwitchOffAsync(CancellationToken.None);
        _link.Dispose();
    }

    private async Task<Sweep> MeasureAsync(Wire wire, CancellationToken cancellation)
    {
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
        _power.Set(true);
        await Task.Delay(_settings.Analyser.BootTime, _time, cancellation);
        _isOn = true;
    }

    private async Task CyclePowerAsync(CancellationToken cancellation)
    {
        _power.Set(false);
        _isOn = false;
        await Task.Delay(OffTime, _time, cancellation);
        await SwitchOnAsync(cancellation);
    }
}
