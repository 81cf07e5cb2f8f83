using System.Globalization;
using SnowRadar.Simulation.Wires;
using static System.FormattableString;

namespace SnowRadar.Simulation.Mounts;

/// <summary>A FLIR pan-tilt unit. It starts with echo on and wordy replies, and its axes have steps of different sizes.</summary>
public sealed class PtuEmulator(Shaft tilt, Shaft pan, TimeProvider time) : LineEmulator(time, " \n")
{
    private const double TiltArcSeconds = 46.2857,
        PanArcSeconds = 92.5714,
        ReachDeg = 175;

    private bool _isQuiet,
        _isTerse;

    public int Resets { get; private set; }

    protected override void OnPowerUp()
    {
        base.OnPowerUp();
        (_isQuiet, _isTerse) = (false, false);
    }

    protected override void Execute(string line)
    {
        if (line.Length == 0)
            return;
        if (!_isQuiet)
            Send(line + " ");
        string command = line.ToUpperInvariant();
        (Shaft shaft, double arcSeconds) = command[0] == 'T' ? (tilt, TiltArcSeconds) : (pan, PanArcSeconds);
        switch (command)
        {
            case "ED" or "FT" or "CI" or "LE":
                (_isQuiet, _isTerse) = (_isQuiet || command == "ED", _isTerse || command == "FT");
                Send("*\r\n");
                break;
            case "H":
                tilt.Stop();
                pan.Stop();
                Send("*\r\n");
                break;
            case "R":
                Resets++;
                StayBusy(TimeSpan.FromSeconds(2));
                Send("!T!T!P!P*\r\n");
                break;
            case "TR" or "PR":
                Answer(arcSeconds, "seconds arc per position");
                break;
            case "TP" or "PP":
                Answer(Math.Round(shaft.AngleDeg * 3600 / arcSeconds), "is the current position");
                break;
            case ['T' or 'P', 'P', .. var text] when int.TryParse(text, CultureInfo.InvariantCulture, out int steps):
                bool isInReach = Math.Abs(steps * arcSeconds / 3600) <= ReachDeg;
                if (isInReach)
                    shaft.GoTo(steps * arcSeconds / 3600);
                Send(isInReach ? "*\r\n" : "! Maximum allowable position exceeded\r\n");
                break;
            default:
                Send("! Illegal command\r\n");
                break;
        }
    }

    private void Answer(double value, string words) => Send(Invariant($"* {value + 0.0}{(_isTerse ? "" : " " + words)}\r\n"));
}
