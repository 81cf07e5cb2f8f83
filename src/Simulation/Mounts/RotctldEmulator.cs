using System.Globalization;
using SnowRadar.Simulation.Wires;
using static System.FormattableString;

namespace SnowRadar.Simulation.Mounts;

/// <summary>Hamlib's rotctld with its dummy rotator, and an elevation range of −90° to 180°.</summary>
public sealed class RotctldEmulator(Shaft elevation, Shaft azimuth, TimeProvider time) : LineEmulator(time)
{
    /// <summary>Some backends report 0 for an axis that they never read.</summary>
    public bool ReportsNoElevation { get; set; }

    protected override void Execute(string line)
    {
        switch (line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            case ["p"]:
                Send(Invariant($"{azimuth.AngleDeg:0.00}\n{(ReportsNoElevation ? 0 : elevation.AngleDeg):0.00}\n"));
                break;
            case ["P", var az, var el]
                when Degrees(az) is >= -180 and <= 450 and var toAzimuth && Degrees(el) is >= -90 and <= 180 and var toElevation:
                azimuth.GoTo(toAzimuth);
                elevation.GoTo(toElevation);
                Send("RPRT 0\n");
                break;
            case ["P", _, _]:
                Send("RPRT -1\n");
                break;
            case ["S"]:
                elevation.Stop();
                azimuth.Stop();
                Send("RPRT 0\n");
                break;
            case ["_"]:
                Send("Dummy rotator\n");
                break;
            case ["\\dump_state"]:
                Send(
                    "1\n1\nmin_az=-180.000000\nmax_az=450.000000\nmin_el=-90.000000\n"
                        + "max_el=180.000000\nsouth_zero=0\nrot_type=AzEl\ndone\n"
                );
                break;
            case ["q"]:
                HangUp();
                break;
        }
    }

    private static double Degrees(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
