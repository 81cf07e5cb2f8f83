using System.Globalization;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Wires;
using static System.FormattableString;

namespace SnowRadar.Simulation.Analysers;

/// <summary>LibreVNA-GUI's SCPI server. A command that fails gets no reply, and sets a bit in <c>*ESR?</c>.</summary>
public sealed class LibreVnaEmulator(IPortSignal signal, TimeProvider time) : LineEmulator(time), IHasFrontPanel
{
    private const string Start = "VNA:FREQ:START",
        Stop = "VNA:FREQ:STOP",
        Points = "VNA:ACQ:POINTS",
        Averages = "VNA:ACQ:AVG",
        Bandwidth = "VNA:ACQ:IFBW";

    private static readonly Dictionary<string, (double Least, double Most)> Ranges = new()
    {
        [Start] = (1e5, 6e9),
        [Stop] = (1e5, 6e9),
        [Points] = (2, 4501),
        [Bandwidth] = (10, 5e4),
        ["VNA:STIM:LVL"] = (-40, 0),
        [Averages] = (1, 1000),
    };

    private readonly FrontPanel _panel = new();
    private readonly Dictionary<string, double> _settings = Ranges.ToDictionary(range => range.Key, range => range.Value.Least);
    private Dictionary<string, Trace> _shown = [],
        _coming = [];
    private TimeSpan _startsAt,
        _endsAt;
    private int _status;

    /// <summary>Release 1.4 goes on reporting the previous sweep as finished for this long.</summary>
    public TimeSpan Staleness { get; set; } = TimeSpan.FromMilliseconds(400);

    /// <summary>The program answers even with no analyser on its USB.</summary>
    public bool HasDevice { get; set; } = true;

    public double TemperatureC { get; set; } = 48;

    FrontPanel IHasFrontPanel.Panel => _panel;

    protected override void Execute(string line)
    {
        if (Now >= _endsAt)
            _shown = _coming;
        string[] words = line.TrimStart(':').ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string? reply = words switch
        {
            ["*IDN?"] => $"LibreVNA,LibreVNA-GUI,{Serial},1.4.0",
            ["DEV:CONN?"] => Serial,
            ["*OPC?"] => "1",
            ["*ESR?"] => Invariant($"{Interlocked.Exchange(ref _status, 0)}"),
            ["DEV:STA:UNLO?" or "DEV:STA:ADCOVER?" or "DEV:STA:UNLEV?"] => "FALSE",
            ["DEV:INF:TEMP?"] => Invariant($"{TemperatureC - 4:0}/{TemperatureC:0}/{TemperatureC - 9:0}"),
            ["VNA:SWEEPTYPE?"] when _panel.HasCommands => _panel.IsLogSweep ? "LOG" : "LIN",
            ["VNA:CAL:ACTIVE?"] when _panel.HasCommands => _panel.IsCorrecting ? "SOLT_12" : "None",
            ["VNA:ACQ:AVG?"] when _panel.IsAveraging => Invariant($"{Math.Max(2, _settings[Averages])}"),
            ["VNA:ACQ:FIN?"] => Now >= _startsAt && Now < _endsAt ? "FALSE" : "TRUE",
            ["VNA:TRAC:DATA?", var parameter] => _shown.TryGetValue(parameter, out Trace? trace) ? Describe(trace) : "EMPTY",
            [[.. var name, '?']] when _settings.TryGetValue(name, out double value) => Invariant($"{value}"),
            _ => null,
        };
        if (reply is not null)
            Send(reply + "\n");
        else if (words is ["VNA:ACQ:SINGLE", "TRUE"])
            Sweep();
        else if (words is ["VNA:SWEEPTYPE", "LIN" or "LOG"])
            _panel.IsLogSweep = words[1] == "LOG";
        else if (words is ["VNA:CAL:RESET"])
            _panel.IsCorrecting = false;
        else if (
            words is [var name, var text]
            && Ranges.TryGetValue(name, out var range)
            && double.TryParse(text, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
        )
        {
            _settings[name] = Math.Clamp(value, range.Least, range.Most);
            _panel.IsAveraging = name == Averages ? value > 1 : _panel.IsAveraging;
        }
        else if (words is not ([] or ["DEV:CONN"] or ["DEV:MODE", "VNA"] or ["VNA:SWEEP", "FREQUENCY"]))
            _status |= 32;
    }

    private string Serial => HasDevice ? "205A3786" : "Not connected";

    private void Sweep()
    {
        _coming = "S11 S12 S21 S22"
            .Split(' ')
            .ToDictionary(
                name => name,
                name => _panel.Sweep(signal, name, _settings[Start], _settings[Stop], (int)_settings[Points])
            );
        _startsAt = Now + Staleness;
        _endsAt = _startsAt + TimeSpan.FromSeconds(2 * _settings[Points] / _settings[Bandwidth]);
    }

    private string Describe(Trace trace) =>
        string.Join(
            ',',
            trace.Re.Select(
                (re, i) =>
                    Invariant($"[{_panel.FrequencyHz(_settings[Start], _settings[Stop], trace.Length, i):0},{re},{trace.Im[i]}]")
            )
        );
}
