using SnowRadar.Simulation.Wires;
using static System.FormattableString;

namespace SnowRadar.Simulation.Sensors;

/// <summary>An NMEA receiver, which talks once a second while anyone listens.</summary>
/// <param name="trueTime">What the satellites say, which the computer's clock may not.</param>
public sealed class GpsEmulator(
    TimeProvider time,
    Func<DateTimeOffset> trueTime,
    double latitudeDeg = 39.9,
    double longitudeDeg = -105.88
) : WireEmulator(time)
{
    private bool _isTalking;

    public bool HasFix { get; set; } = true;

    /// <summary>Sent just before each sentence, as a u-blox receiver sends its binary frames.</summary>
    public ReadOnlyMemory<byte> Preamble { get; set; } = new byte[] { 0xB5, 0x62, 0x01, 0x03, 2, 0, 0x0A, 0x24, 0x34, 0x57 };

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        // It takes no commands.
    }

    protected override void OnPowerUp() => _isTalking = false;

    protected override void OnConnected(bool isNewSocket)
    {
        // A port opens in the middle of a sentence.
        Send("45,,*7A\r\n");
        if (!_isTalking)
            After(TimeSpan.FromMilliseconds(200), Talk);
        _isTalking = true;
    }

    private static string Angle(double degrees, string format, string sides) =>
        (100 * Math.Floor(Math.Abs(degrees)) + Math.Abs(degrees) % 1 * 60).ToString(
            format,
            System.Globalization.CultureInfo.InvariantCulture
        ) + $",{sides[degrees < 0 ? 1 : 0]}";

    private void Talk()
    {
        _isTalking = IsConnected;
        if (!_isTalking)
            return;
        DateTime now = trueTime().UtcDateTime;
        string place = HasFix
            ? $"A,{Angle(latitudeDeg, "0000.0000", "NS")},{Angle(longitudeDeg, "00000.0000", "EW")},0.0,0.0"
            : "V,,,,,,";
        foreach (
            string sentence in new[]
            {
                "GPGSA,A,3,04,05,09,12,,,,,,,,,2.5,1.3,2.1",
                Invariant($"GNRMC,{now:HHmmss.ff},{place},{now:ddMMyy},,,{(HasFix ? 'A' : 'N')}"),
            }
        )
        {
            Send(Preamble.Span);
            Send(Invariant($"${sentence}*{sentence.Aggregate(0, (sum, letter) => sum ^ letter):X2}\r\n"));
        }
        After(TimeSpan.FromSeconds(1), Talk);
    }
}
