using System.Globalization;
using System.Text.RegularExpressions;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Wires;
using static System.FormattableString;

namespace SnowRadar.Simulation.Analysers;

public enum ScpiModel
{
    CopperMountain,
    Ena,
    Pna,
    Fieldfox,
}

/// <summary>
/// A SCPI analyser. Each model knows only its own way to define, trigger and fetch, and queues an error for the others'.
/// </summary>
/// <param name="only">Null understands all four.</param>
public sealed partial class ScpiEmulator(IPortSignal signal, TimeProvider time, ScpiModel? only = null)
    : LineEmulator(time),
        IFreeRunning,
        IHasFrontPanel
{
    private static readonly TimeSpan ModeSwitchTime = TimeSpan.FromSeconds(8);

    private readonly FrontPanel _panel = new();
    private readonly Queue<string> _errors = [];
    private readonly Dictionary<string, string> _traces = new() { ["1"] = "S11" };
    private readonly Dictionary<string, Trace> _data = [];
    private readonly Dictionary<string, double> _settings = Preset();
    private string _selected = "1";
    private int _bits;
    private bool _isSwapped,
        _isArmed,
        _isHeld;

    // A FieldFox starts as a cable tester. It takes further commands while it changes mode, and fails them.
    private TimeSpan? _analyserFrom = only == ScpiModel.Fieldfox ? null : TimeSpan.Zero;

    /// <summary>Not every instrument ends a block with a line feed.</summary>
    public bool EndsBlocksWithLineFeed { get; set; } = true;

    FrontPanel IHasFrontPanel.Panel => _panel;

    (double StartHz, double StopHz)? IFreeRunning.FreeSweep =>
        _isHeld ? null : (_settings["SENS:FREQ:STAR"], _settings["SENS:FREQ:STOP"]);

    private int Points => (int)_settings["SENS:SWE:POIN"];

    protected override void OnPowerUp()
    {
        base.OnPowerUp();
        _analyserFrom = only == ScpiModel.Fieldfox ? null : TimeSpan.Zero;
        Reset();
    }

    protected override void Execute(string line)
    {
        foreach (string command in line.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            string[] parts = command.TrimStart(':').ToUpperInvariant().Split(' ', 2, StringSplitOptions.TrimEntries);
            string header = ShortForm().Replace(parts[0], "$1"),
                trace = TraceNumber().Match(parts[0]) is { Success: true } number ? number.Groups[1].Value : "1";
            string[] values = parts.Length > 1 ? [.. parts[1].Split(',').Select(value => value.Trim(' ', '\'', '"'))] : [];
            if (!(Now >= _analyserFrom) && header is not (['*', ..] or "INST" or "SYST:ERR?"))
            {
                if (_errors.Count < 100)
                    _errors.Enqueue("-221,\"Settings conflict\"");
                continue;
            }
            bool isKnown =
                ExecuteShared(header, values)
                || (_panel.HasCommands && ExecutePanel(header, values))
                || Enum.GetValues<ScpiModel>().Any(model => (only ?? model) == model && ExecuteOwn(model, header, trace, values));
            if (!isKnown && _errors.Count < 100)
                _errors.Enqueue("-113,\"Undefined header\"");
        }
    }

    private static Dictionary<string, double> Preset() =>
        new()
        {
            ["SENS:FREQ:STAR"] = 1e7,
            ["SENS:FREQ:STOP"] = 2e10,
            ["SENS:SWE:POIN"] = 201,
            ["SENS:BWID"] = 1e4,
            ["SOUR:POW"] = -5,
        };

    private bool ExecuteShared(string header, string[] values) =>
        (header, values) switch
        {
            ("*IDN?", []) => Answer($"SnowRadar,{only?.ToString() ?? "SCPI"} emulator,0,1.0"),
            ("*OPC?", []) => AwaitMode() && Answer(only is null or ScpiModel.CopperMountain ? "1" : "+1"),
            ("*CLS", []) => Do(_errors.Clear),
            ("*RST", []) => Do(Reset),
            ("SYST:ERR?", []) => Answer(_errors.TryDequeue(out string? error) ? error : "+0,\"No error\""),
            ("FORM:BORD", ["NORM" or "SWAP"]) => Do(() => _isSwapped = values[0] == "SWAP"),
            ("FORM" or "FORM:DATA", ["ASC" or "ASCII", ..]) => Do(() => _bits = 0),
            ([.. var name, '?'], []) when _settings.TryGetValue(name, out double value) => Answer(
                value.ToString("+0.00000000000E+000;-0.00000000000E+000", CultureInfo.InvariantCulture)
            ),
            (_, [var text])
                when _settings.ContainsKey(header)
                    && double.TryParse(text, CultureInfo.InvariantCulture, out double value)
                    && double.IsFinite(value) => Do(() =>
                _settings[header] = header switch
                {
                    "SENS:SWE:POIN" => Math.Clamp(Math.Round(value), 2, 20_001),
                    "SOUR:POW" => Math.Clamp(value, -60, 10),
                    "SENS:BWID" => Math.Clamp(value, 1, 1e6),
                    _ => Math.Clamp(value, 1e5, 2e10),
                }
            ),
            _ => false,
        };

    /// <summary>A FieldFox sweeps only linearly, averages by a count alone, and keeps its factory's correction.</summary>
    private bool ExecutePanel(string header, string[] values) =>
        (only == ScpiModel.Fieldfox, header.Replace(":STAT", "", StringComparison.Ordinal), values) switch
        {
            (false, "SENS:SWE:TYPE", ["LIN" or "LOG"]) => Do(() => _panel.IsLogSweep = values[0] == "LOG"),
            (false, "SENS:SWE:TYPE?", []) => Answer(_panel.IsLogSweep ? "LOG" : "LIN"),
            (false, "SENS:AVER", [var state]) => Do(() => _panel.IsAveraging = state is "1" or "ON"),
            (false, "SENS:AVER?", []) => Answer(_panel.IsAveraging ? "1" : "0"),
            (true, "SENS:AVER:COUN", [var count]) => Do(() => _panel.IsAveraging = count != "1"),
            (true, "SENS:AVER:COUN?", []) => Answer(_panel.IsAveraging ? "+2" : "+1"),
            (false, "SENS:CORR", [_]) or (true, "SENS:CORR:USER", [_]) => Do(() =>
                _panel.IsCorrecting = values[0] is "1" or "ON"
            ),
            (false, "SENS:CORR?", []) or (true, "SENS:CORR:USER?", []) => Answer(_panel.IsCorrecting ? "1" : "0"),
            _ => false,
        };

    private bool AwaitMode()
    {
        if (_analyserFrom > Now)
            StayBusy(_analyserFrom.Value - Now);
        return true;
    }

    private bool ExecuteOwn(ScpiModel model, string header, string trace, string[] values) =>
        (model, header, values) switch
        {
            (ScpiModel.Pna, "CALC:PAR:DEL:ALL", []) => Do(_traces.Clear),
            (ScpiModel.Pna, "CALC:PAR:EXT", [var name, ['S', '1' or '2', '1' or '2']]) => _traces.Count < 64
                && _traces.TryAdd(name, values[1]),
            (ScpiModel.Pna, "CALC:PAR:SEL", [var name]) => _traces.ContainsKey(_selected = name),
            (ScpiModel.Pna, "TRIG:SOUR", ["IMM"]) => true,
            (ScpiModel.Pna, "SENS:SWE:MODE", ["HOLD"]) => _isHeld = true,
            (ScpiModel.Pna, "SENS:SWE:MODE", ["SING"]) or (ScpiModel.Fieldfox, "INIT", []) => Sweep(),
            (ScpiModel.Pna or ScpiModel.Fieldfox, "FORM" or "FORM:DATA", ["REAL", ..]) => Do(() =>
                _bits = values is [_, "64"] ? 64 : 32
            ),

            (ScpiModel.Pna, "CALC:DATA?", ["SDATA"]) => Fetch(_selected),
            (ScpiModel.Ena, "CALC:SEL:DATA:SDAT?", []) => Fetch(_selected),
            (ScpiModel.Fieldfox, "CALC:DATA:SDAT?", []) => Fetch(_selected),
            (ScpiModel.Pna, _, _) => false,

            (_, "CALC:PAR:COUN", ["1" or "2" or "3" or "4"]) => Do(_traces.Clear),
            (_, "CALC:PAR:DEF", [['S', '1' or '2', '1' or '2']]) => Do(() => _traces[trace] = values[0]),
            (_, "CALC:PAR:SEL", []) => _traces.ContainsKey(_selected = trace),
            (_, "INIT:CONT", ["0" or "OFF"]) => _isHeld = true,
            (ScpiModel.Fieldfox, "INST", ["NA"]) => Do(() => _analyserFrom ??= Now + ModeSwitchTime),
            (ScpiModel.Fieldfox, _, _) => false,

            (_, "TRIG:SOUR", ["BUS"]) => true,
            (_, "INIT", []) => _isArmed = only is not null || Sweep(),
            (ScpiModel.Ena, "TRIG:SING", []) or (ScpiModel.CopperMountain, "TRIG:SEQ:SING", []) => _isArmed && Sweep(),
            (ScpiModel.Ena, "FORM:DATA", ["REAL" or "REAL32"]) => Do(() => _bits = values[0] == "REAL" ? 64 : 32),
            (ScpiModel.CopperMountain, "CALC:TRAC:FORM", ["POL"]) => true,
            (ScpiModel.CopperMountain, "CALC:TRAC:DATA:FDAT?", []) => Fetch(trace),
            _ => false,
        };

    private static bool Do(Action action)
    {
        action();
        return true;
    }

    private bool Answer(string text) => Do(() => Send(text + "\n"));

    private void Reset()
    {
        foreach ((string name, double value) in Preset())
            _settings[name] = value;
        _data.Clear();
        (_bits, _isSwapped, _isHeld) = (0, false, false);
    }

    private bool Sweep()
    {
        foreach ((string name, string parameter) in _traces)
            _data[name] = _panel.Sweep(signal, parameter, _settings["SENS:FREQ:STAR"], _settings["SENS:FREQ:STOP"], Points);
        StayBusy(TimeSpan.FromSeconds(Points / _settings["SENS:BWID"]));
        _isArmed = false;
        return true;
    }

    private bool Fetch(string name)
    {
        Trace trace = _data.GetValueOrDefault(name) ?? new Trace(Points);
        if (_bits == 0)
            return Answer(string.Join(',', trace.Pairs().Select(value => value.ToString("E8", CultureInfo.InvariantCulture))));
        byte[] block = trace.ToBytes(bigEndian: !_isSwapped, doubles: _bits == 64);
        string length = block.Length.ToString(CultureInfo.InvariantCulture);
        Send(Invariant($"#{length.Length}{length}"));
        Send(block);
        Send(EndsBlocksWithLineFeed ? "\n" : "");
        return true;
    }

    /// <summary>A mnemonic's short form is its first four letters, or three if the fourth of a longer word is a vowel.</summary>
    [GeneratedRegex("(?<![A-Z*])([A-Z]{3}(?=[AEIOU][A-Z])|[A-Z]{1,4})[A-Z]*[0-9]*")]
    private static partial Regex ShortForm();

    [GeneratedRegex("(?:PAR|TRAC)[A-Z]*([0-9]{1,2})")]
    private static partial Regex TraceNumber();
}
