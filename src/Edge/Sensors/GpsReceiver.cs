using Iot.Device.Nmea0183;
using Iot.Device.Nmea0183.Sentences;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

/// <summary>Position and time from an NMEA receiver's RMC sentence.</summary>
internal sealed class GpsReceiver(SensorSettings settings, IHardware hardware, TimeProvider time) : ISensor
{
    // An old receiver whose week counter has rolled over gives a date twenty years back.
    private const int EarliestYear = 2025;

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
        // The binding takes a sentence that has no checksum, as one that was cut short has none.
        if (line is not ['$', _, _, 'R', 'M', 'C', .., '*', _, _])
            return null;
        try
        {
            return TalkerSentence.FromSentenceString(line, out _) is { } sentence
                ? new RecommendedMinimumNavigationInformation(sentence, default)
                : null;
        }
        catch (Exception failure) when (failure is FormatException or ArgumentException or OverflowException)
        {
            return null;
        }
    }

    private async Task<Readings> ListenAsync(Wire wire, Readings readings, CancellationToken cancellation)
    {
        await wire.DrainAsync(TimeSpan.FromMilliseconds(20), cancellation);
        while (true)
        {
            string line = await wire.ReadLineAsync(cancellation);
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
