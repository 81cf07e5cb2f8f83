using System.Globalization;
using SnowRadar.Simulation.Wires;
using static System.FormattableString;

namespace SnowRadar.Simulation.Mounts;

public enum Gs232Style
{
    A,
    B,
    Clone,
}

/// <summary>A Yaesu GS-232 controller.</summary>
public sealed class Gs232Emulator(Shaft elevation, Shaft azimuth, TimeProvider time) : LineEmulator(time, "\r")
{
    public Gs232Style Style { get; set; } = Gs232Style.B;

    protected override void Execute(string line)
    {
        (int az, int el) = ((int)Math.Round(azimuth.AngleDeg), (int)Math.Round(elevation.AngleDeg));
        switch (line.ToUpperInvariant())
        {
            case "C2":
                Send(
                    Style switch
                    {
                        Gs232Style.A => Invariant($"+0{az:000}+0{el:000}\r\n"),
                        Gs232Style.B => Invariant($"AZ={az:000}  EL={el:000}\r\n"),
                        _ => Invariant($"AZ={az:000}EL={el:000} \r"),
                    }
                );
                break;
            case "S":
                elevation.Stop();
                azimuth.Stop();
                break;
            case ['W', _, _, _, ' ', _, _, _]
                when Degrees(line[1..4]) is <= 450 and { } toAzimuth && Degrees(line[5..]) is <= 180 and { } toElevation:
                azimuth.GoTo(toAzimuth);
                elevation.GoTo(toElevation);
                break;
            case ['X', >= '1' and <= '4']:
                break;
            default:
                if (Style != Gs232Style.A)
                    Send(Style == Gs232Style.B ? "?>\r\n" : "?>");
                break;
        }
    }

    private static int? Degrees(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
}
