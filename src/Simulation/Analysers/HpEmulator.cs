using System.Globalization;
using System.Text;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Simulation.Analysers;

/// <summary>An HP 8720 behind a Prologix adapter. What the analyser has to say waits on the bus until <c>++read</c>.</summary>
public sealed class HpEmulator(IPortSignal signal, TimeProvider time, int gpibAddress = 16)
    : WireEmulator(time),
        IFreeRunning,
        IHasFrontPanel
{
    private const byte Escape = 0x1B;

    private static readonly double[] PointCounts = [3, 11, 21, 51, 101, 201, 401, 801, 1601],
        BandwidthsHz = [10, 30, 100, 300, 1000, 3000];

    private readonly FrontPanel _panel = new();
    private readonly StringBuilder _line = new();
    private readonly Dictionary<string, double> _settings = new()
    {
        ["STAR"] = 1.3e8,
        ["STOP"] = 2e10,
        ["POIN"] = 201,
        ["IFBW"] = 3000,
        ["POWE"] = -10,
    };
    private (bool IsEscaped, bool IsForAdapter) _parsing;
    private (int Address, double PatienceMs) _adapter = (0, 500);
    private (string Parameter, string Form) _shown = ("S11", "FORM4");
    private byte[] _output = [];
    private Trace _trace = new(201);
    private TimeSpan _readyAt;
    private bool _isHeld;

    FrontPanel IHasFrontPanel.Panel => _panel;

    (double StartHz, double StopHz)? IFreeRunning.FreeSweep => _isHeld ? null : (_settings["STAR"], _settings["STOP"]);

    protected override void OnPowerUp() => (_settings["STAR"], _settings["STOP"], _isHeld) = (1.3e8, 2e10, false);

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            bool isLiteral = _parsing.IsEscaped || next is not (Escape or (byte)'\r' or (byte)'\n' or (byte)'+');
            _parsing.IsEscaped = !isLiteral && next == Escape;
            if (isLiteral && _line.Length < 1000)
                _line.Append((char)next);
            else if (next == '+')
                _parsing.IsForAdapter |= _line.Length == 0;
            else if (next != Escape)
                EndLine();
        }
    }

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : 0;

    private void EndLine()
    {
        string line = _line.ToString().ToUpperInvariant();
        if (_parsing.IsForAdapter)
            Adapt(line.Split(' '));
        else if (_adapter.Address == gpibAddress)
            Array.ForEach(line.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries), Obey);
        (_line.Length, _parsing) = (0, default);
    }

    private void Adapt(string[] words)
    {
        switch (words)
        {
            case ["ADDR", var address]:
                _adapter.Address = (int)Number(address);
                break;
            case ["READ_TMO_MS", var patience]:
                _adapter.PatienceMs = Math.Clamp(Number(patience), 1, 3000);
                break;
            case ["CLR"]:
                _output = [];
                break;
            case ["READ", ..] when _adapter.Address == gpibAddress && (_readyAt - Now).TotalMilliseconds <= _adapter.PatienceMs:
                if (_readyAt > Now)
                    StayBusy(_readyAt - Now);
                Send(_output);
                _output = [];
                break;
        }
    }

    private void Obey(string command)
    {
        switch (command)
        {
            case "OUTPIDEN":
                Say("HEWLETT PACKARD,8720B,0,1.00");
                break;
            case "OPC?":
                Say("1");
                break;
            case "HOLD":
                _isHeld = true;
                break;
            case "LINFREQ" or "LOGFREQ":
                _panel.IsLogSweep = command == "LOGFREQ";
                break;
            case "AVEROON" or "AVEROOFF":
                _panel.IsAveraging = command == "AVEROON";
                break;
            case "CORRON" or "CORROFF":
                _panel.IsCorrecting = command == "CORRON";
                break;
            case "LINFREQ?":
                Say(_panel.IsLogSweep ? "0" : "1");
                break;
            case "AVERO?" or "CORR?":
                Say((command == "CORR?" ? _panel.IsCorrecting : _panel.IsAveraging) ? "1" : "0");
                break;
            case "S11" or "S12" or "S21" or "S22":
                _shown.Parameter = command;
                break;
            case "FORM2" or "FORM3" or "FORM4":
                _shown.Form = command;
                break;
            case "SING":
                _trace = _panel.Sweep(signal, _shown.Parameter, _settings["STAR"], _settings["STOP"], (int)_settings["POIN"]);
                _readyAt = Now + TimeSpan.FromSeconds(0.05 + _settings["POIN"] / _settings["IFBW"]);
                break;
            case "OUTPDATA" when _shown.Form == "FORM4":
                Say(string.Join('\n', _trace.Re.Select((re, i) => FormattableString.Invariant($"{re:E8},{_trace.Im[i]:E8}"))));
                break;
            case "OUTPDATA":
                byte[] block = _trace.ToBytes(bigEndian: true, doubles: _shown.Form == "FORM3");
                _output = [.. "#A"u8, (byte)(block.Length >> 8), (byte)block.Length, .. block];
                break;
            case [.. var name, '?'] when _settings.TryGetValue(name, out double value):
                Say(value.ToString(" 0.000000000000000E+00;-0.000000000000000E+00", CultureInfo.InvariantCulture));
                break;
            case [_, _, _, _, .. var text] when command[..4] is var name && _settings.ContainsKey(name):
                double[]? steps = name switch
                {
                    "POIN" => PointCounts,
                    "IFBW" => BandwidthsHz,
                    _ => null,
                };
                _settings[name] =
                    steps?.MinBy(step => Math.Abs(step - Number(text)))
                    ?? Math.Clamp(Number(text), name == "POWE" ? -65 : 1.3e8, name == "POWE" ? -10 : 2e10);
                break;
        }
    }

    private void Say(string text) => _output = Encoding.ASCII.GetBytes(text + "\n");
}
