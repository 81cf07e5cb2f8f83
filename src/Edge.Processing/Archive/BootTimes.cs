using System.Globalization;
using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Archive;

/// <summary>Dates looks from before the clock was set, as the station does: the time of their boot plus their uptime.</summary>
/// <remarks>A later look of the same boot gives that time. For a boot with none, the node notes it in <c>boots.log</c>.</remarks>
internal sealed class BootTimes(string dataFolder, string archiveFolder, IDisk disk)
{
    private const double LongestUptimeS = 20 * 365.25 * 86_400;

    private static readonly long LatestStartMs = new DateTimeOffset(9000, 1, 1, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    private readonly CheckedLog _log = new(Path.Combine(dataFolder, "boots.log"), disk);
    private readonly Lock _lock = new();
    private Dictionary<string, long>? _startsMs;
    private bool _isNoted;

    /// <summary>Notes when this boot began, as soon as the clock can be trusted and the disk be written.</summary>
    public void Note(LookStamp now)
    {
        if (_isNoted || StartOf(now) is not var (boot, startMs))
            return;
        try
        {
            if (!_log.Read().Any(line => line is [var known, _] && known == boot))
                _log.Append([
                    [boot, startMs.ToString(CultureInfo.InvariantCulture)],
                ]);
            _isNoted = true;
        }
        catch (IOException)
        {
            // The next report tries again.
        }
    }

    public LookStamp Redate(LookStamp stamp) =>
        TimeOf(stamp.Flags, stamp.BootId, stamp.UptimeS) is { } time
            ? stamp with
            {
                Time = time,
                Flags = Redated(stamp.Flags),
            }
            : stamp;

    /// <summary>It is the output that is re-dated, so that every value stays as the node computed it.</summary>
    public LookOutput Redate(LookOutput look) =>
        TimeOf(look.Profile.Flags, look.Profile.BootId, look.Profile.UptimeS) is { } time
            ? look with
            {
                Results = [.. look.Results.Select(result => result with { Time = time, Flags = Redated(result.Flags) })],
                Profile = look.Profile with { Time = time, Flags = Redated(look.Profile.Flags) },
            }
            : look;

    private static string[] Redated(IReadOnlyList<string> flags) =>
        [.. flags.Select(flag => flag == Flag.ClockUnset ? Flag.Redated : flag)];

    private static (string Boot, long StartMs)? StartOf(LookStamp stamp) =>
        stamp is { BootId: { } boot, Time: { } time, UptimeS: >= 0 and <= LongestUptimeS }
        && !stamp.Flags.Contains(Flag.ClockUnset)
            ? (boot, time.ToUnixTimeMilliseconds() - (long)Math.Round(stamp.UptimeS.Value * 1000))
            : null;

    private DateTimeOffset? TimeOf(IReadOnlyList<string> flags, string? boot, double? uptimeS)
    {
        if (!flags.Contains(Flag.ClockUnset) || boot is null || uptimeS is not (>= 0 and <= LongestUptimeS))
            return null;

        // Most archives have no such look, and are spared this walk.
        lock (_lock)
            _startsMs ??= ReadStarts();
        return _startsMs.TryGetValue(boot, out long startMs) && startMs >= 0 && startMs < LatestStartMs
            ? DateTimeOffset.FromUnixTimeMilliseconds(startMs + (long)Math.Round(uptimeS.Value * 1000))
            : null;
    }

    private Dictionary<string, long> ReadStarts()
    {
        Dictionary<string, long> startsMs = [];
        foreach (string[] line in _log.Read())
        {
            if (line is [var boot, var text] && long.TryParse(text, CultureInfo.InvariantCulture, out long startMs))
                startsMs.TryAdd(boot, startMs);
        }
        foreach (LookStamp stamp in new ArchiveReader(archiveFolder, disk, _ => { }).Stamps())
        {
            if (StartOf(stamp) is var (boot, startMs))
                startsMs.TryAdd(boot, startMs);
        }
        return startsMs;
    }
}
