using System.Text.RegularExpressions;
using Iot.Device.Nmea0183;
using Iot.Device.Nmea0183.Sentences;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

/// <summary>Position and time from an NMEA receiver's RMC sentence.</summary>
internal sealed partial class GpsReceiver(SensorSettings settings, IHardware hardware, TimeProvider time) : ISensor
{
    // An old receiver whose week counter has rolled over gives a date twenty years back.
    private const int EarliestYear = 2025;

    // Binary frames have no line ends, so a line may hold a second's worth of them.
    private const int LongestLine = 1 << 16;

    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(20),
        LongestDrain = TimeSpan.FromMilliseconds(500);

    private readonly DeviceLink _link = new("The GPS receiver", settings.Link!, hardware, time, (_, _) => Task.CompletedTask);

    public string Name => settings.Name;

    public async Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation)
    {
        try
        {
            return await _link.RunAsync((wire, token) => ListenAsync(wire, readings, token), cancellation);
        }
        finally
        {
            // An open port would queue sentences, and their times would be old when next read.
            _link.Close();
        }
    }

    public ValueTask DisposeAsync()
    {
        _link.Dispose();
        return ValueTask.CompletedTask;
    }

    private static RecommendedMinimumNavigationInformation? Parse(string line)
    {
        if (Rmc().Match(line) is not { Success: true } found)
            return null;
        try
        {
            return TalkerSentence.FromSentenceString(found.Value, out _) is { } sentence
                ? new RecommendedMinimumNavigationInformation(sentence, default)
                : null;
        }
        catch (Exception failure) when (failure is FormatException or ArgumentException or OverflowException)
        {
            return null;
        }
    }

    /// <summary>
    /// Anywhere in a line. It needs its checksum, which the binding does not. A talker that begins with P is a maker's own.
    /// </summary>
    [GeneratedRegex(@"\$[A-OQ-Z][A-Z]RMC,[-+,.0-9A-Z]{1,120}\*[0-9A-Fa-f]{2}")]
    private static partial Regex Rmc();

    private static async Task DropOldInputAsync(Wire wire, CancellationToken cancellation)
    {
        try
        {
            wire.Allow(LongestDrain);
            await wire.DrainAsync(Quiet, cancellation);
        }
        catch (DeviceException busy) when (busy.Fault == DeviceFault.Garbled)
        {
            // A receiver with much to say never falls quiet. What it sends by now is fresh.
        }
        wire.Allow(DeviceLink.ReplyTime);
    }

    private async Task<Readings> ListenAsync(Wire wire, Readings readings, CancellationToken cancellation)
    {
        await DropOldInputAsync(wire, cancellation);
        while (true)
        {
            string line = await wire.ReadLineAsync(cancellation, LongestLine);
            if (Parse(line) is not { } fix)
                continue;
            return fix is { Valid: true, Status: NavigationStatus.Valid, DateTime.Year: >= EarliestYear }
                ? readings with
                {
                    LatitudeDeg = Math.Round(fix.Position.Latitude, 6),
                    LongitudeDeg = Math.Round(Math.IEEERemainder(fix.Position.Longitude, 360), 6),
                    GpsClockOffset = fix.DateTime - time.GetUtcNow(),
                }
                : throw new DeviceException(
                    DeviceFault.Refused,
                    "it answers, but has no fix. Give its antenna a view of the sky"
                );
        }
    }
}
