using System.Text;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Wires;
using static System.FormattableString;

namespace SnowRadar.Simulation.Analysers;

/// <summary>A NanoVNA-H or H4 with the shell of NanoVNA-D 1.2.</summary>
public sealed class NanoVnaEmulator(IPortSignal signal, TimeProvider time, int mostPoints = 101)
    : WireEmulator(time),
        IFreeRunning
{
    private const int LongestLine = 63;

    private static readonly (long, long) FactorySweep = (50_000, 900_000_000);

    private readonly StringBuilder _line = new();
    private readonly Dictionary<string, Trace> _buffers = [];
    private int _divider = 3;
    private (long StartHz, long StopHz, long Points)? _lastScan;

    /// <summary>Look-alike firmware takes a scan's mask and prints nothing.</summary>
    public bool LacksScanMasks { get; set; }

    /// <summary>Paused, the screen looks frozen.</summary>
    public bool IsPaused { get; private set; }

    /// <summary>What the unit sweeps by itself while it is not paused.</summary>
    public (long StartHz, long StopHz) OwnSweep { get; private set; } = FactorySweep;

    /// <summary>The synthesiser's drive, from 0 to 3, or 255 for automatic.</summary>
    public long PowerLevel { get; set; } = 255;

    (double StartHz, double StopHz)? IFreeRunning.FreeSweep => IsPaused ? null : OwnSweep;

    /// <summary>What is in the unit's buffers.</summary>
    private (long StartHz, long StopHz, long Points) Shown => _lastScan ?? (OwnSweep.StartHz, OwnSweep.StopHz, mostPoints);

    protected override void OnConnected(bool isNewSocket) => Send("\r\nNanoVNA Shell\r\nch> ");

    protected override void OnPowerUp() =>
        (_divider, IsPaused, _line.Length, OwnSweep, _lastScan) = (3, false, 0, FactorySweep, null);

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        foreach (char letter in bytes)
        {
            if (letter == '\r')
            {
                Send("\r\n");
                string[] words = _line.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
                _line.Clear();
                if (words.Length > 0)
                    Execute(words[0], [.. words.Skip(1).Select(Integer)]);
                Send("ch> ");
            }
            else if (letter >= ' ' && _line.Length < LongestLine)
            {
                _line.Append(letter);
                Send([(byte)letter]);
            }
        }
    }

    /// <summary>Parsing stops at the first character that is not a digit, so 1e9 is 1.</summary>
    private static long Integer(string word)
    {
        int radix = word switch
        {
            ['0', 'x', ..] => 16,
            ['0', 'o', ..] => 8,
            ['0', 'b', ..] => 2,
            _ => 10,
        };
        return word.Skip(radix == 10 ? 0 : 2)
            .Select(letter => "0123456789abcdef".IndexOf(letter, StringComparison.OrdinalIgnoreCase))
            .TakeWhile(digit => digit >= 0 && digit < radix)
            .Aggregate(0L, (sum, digit) => (sum * radix + digit) & uint.MaxValue);
    }

    private void Execute(string command, long[] arguments)
    {
        switch (command, arguments)
        {
            case ("version", _):
                Send("1.2.52\r\n");
                break;
            case ("info", _):
                Send(
                    Invariant($"Board: NanoVNA{(mostPoints > 101 ? "-H 4" : "")}\r\nVersion: 1.2.52 [p:{mostPoints}, IF:12k]\r\n")
                );
                break;
            case ("help", _):
                Send("Commands: version info help bandwidth power vbat pause resume sweep scan scan_bin frequencies data\r\n");
                break;
            case ("vbat", _):
                Send("4100 mV\r\n");
                break;
            case ("pause" or "resume", _):
                IsPaused = command == "pause";
                _lastScan = IsPaused ? _lastScan : null;
                break;
            case ("sweep", [var startHz, var stopHz, ..]):
                (OwnSweep, _lastScan) = ((startHz, stopHz), null);
                break;
            case ("sweep", []):
                Send(Invariant($"{Shown.StartHz} {Shown.StopHz} {Shown.Points}\r\n"));
                break;
            case ("frequencies", _):
                for (int i = 0; i < Shown.Points; i++)
                    Send(Invariant($"{FrequencyHz(i)}\r\n"));
                break;
            case ("data", [] or [0 or 1]):
                SendBuffer(arguments is [1] ? "S21" : "S11");
                break;
            case ("power", [var level]):
                PowerLevel = level;
                break;
            case ("power", _):
                Send(Invariant($"power: {PowerLevel}\r\n"));
                break;
            case ("bandwidth", _):
                if (arguments.Length > 0)
                    _divider = (int)(
                        arguments.Length == 1 ? arguments[0] & 511 : Math.Clamp(4000 / Math.Max(1, arguments[0]) - 1, 0, 511)
                    );
                Send(Invariant($"bandwidth {_divider} ({4000 / (_divider + 1)}Hz)\r\n"));
                break;
            case ("scan" or "scan_bin", [var startHz, var stopHz, .. { Length: <= 2 } rest]):
                Scan(
                    startHz,
                    stopHz,
                    rest.Length > 0 ? rest[0] : mostPoints,
                    LacksScanMasks || rest.Length < 2 ? 0 : rest[1] | (command == "scan" ? 0L : 0x80)
                );
                break;
            default:
                Send(command == "scan" ? "usage: scan {start(Hz)} {stop(Hz)} [points] [outmask]\r\n" : $"{command}?\r\n");
                break;
        }
    }

    private uint FrequencyHz(int point) =>
        (uint)Math.Round(Shown.StartHz + point * (Shown.StopHz - Shown.StartHz) / (Shown.Points - 1.0));

    private Trace Measure(string parameter) =>
        _buffers[parameter] = signal.Sweep(parameter, Shown.StartHz, Shown.StopHz, (int)Shown.Points);

    private void SendBuffer(string parameter)
    {
        Trace trace =
            IsPaused && _buffers.TryGetValue(parameter, out Trace? held) && held.Length == Shown.Points
                ? held
                : Measure(parameter);
        for (int i = 0; i < trace.Length; i++)
            Send(Invariant($"{trace.Re[i]:F9} {trace.Im[i]:F9}\r\n"));
    }

    private void Scan(long startHz, long stopHz, long points, long mask)
    {
        // One point passes the firmware's checks, and then divides by zero.
        IsHung = points == 1;
        if (startHz == 0 || startHz > stopHz || points < 2 || points > mostPoints)
        {
            Send(
                points < 2 || points > mostPoints
                    ? Invariant($"sweep points exceeds range {mostPoints}\r\n")
                    : "frequency range is invalid\r\n"
            );
            return;
        }

        (IsPaused, _lastScan) = (true, (startHz, stopHz, points));
        Trace[] traces =
        [
            .. new[] { (2, "S11"), (4, "S21") }.Where(each => (mask & each.Item1) != 0).Select(each => Measure(each.Item2)),
        ];
        StayBusy(TimeSpan.FromSeconds(points * (0.0002 + traces.Length * (_divider + 1) / 4000.0)));
        bool isBinary = (mask & 0x80) != 0;
        if (isBinary)
            Send(BitConverter.GetBytes((int)(mask & 0xFFFF | points << 16)));
        for (int i = 0; i < points && (mask & 7) != 0; i++)
        {
            uint hertz = FrequencyHz(i);
            if ((mask & 1) != 0)
                Send(isBinary ? BitConverter.GetBytes(hertz) : Encoding.ASCII.GetBytes(Invariant($"{hertz} ")));
            foreach (Trace trace in traces)
                Send(
                    isBinary
                        ? [.. BitConverter.GetBytes(trace.Re[i]), .. BitConverter.GetBytes(trace.Im[i])]
                        : Encoding.ASCII.GetBytes(Invariant($"{trace.Re[i]:F9} {trace.Im[i]:F9} "))
                );
            if (!isBinary)
                Send("\r\n");
        }
    }
}
