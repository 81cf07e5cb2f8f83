using SnowRadar.Station.Storage;
using static System.FormattableString;

namespace SnowRadar.Station.Alerts;

/// <summary>What needs attention on the station itself.</summary>
/// <param name="certificates">When each that is in use expires, by what it is for.</param>
internal sealed class StationAlerts(
    AlertSettings settings,
    string dataFolder,
    Func<IEnumerable<(string Name, DateTimeOffset? Expiry)>> certificates
)
{
    public List<Alert> Find(DateTimeOffset now)
    {
        List<Alert> alerts = [];
        if (FreeBytes() is { } free && free < settings.DiskLowMb * 1e6)
            alerts.Add(new Alert("station_disk_low", Invariant($"The station's disk has {free / 1e6:0} MB free.")));
        (string name, DateTimeOffset? soonest) = certificates()
            .Where(each => each.Expiry is not null)
            .OrderBy(each => each.Expiry)
            .FirstOrDefault();
        if (settings.JudgeCertificate(name, soonest, now) is { } expiring)
            alerts.Add(expiring);
        return alerts;
    }

    private long? FreeBytes()
    {
        try
        {
            return new DriveInfo(Path.GetFullPath(dataFolder)).AvailableFreeSpace;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
