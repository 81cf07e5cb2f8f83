using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Seasons;

/// <summary>All that later scans need of earlier ones. A node stores it, so its properties are a format.</summary>
internal sealed class SeasonState
{
    /// <summary>The scan that was followed last.</summary>
    public string? LastScan { get; set; }

    /// <summary>By node and radar.</summary>
    public Dictionary<string, RadarSeason> Radars { get; set; } = [];

    /// <summary>That of a result's radar, begun afresh if the radar is new or has been moved.</summary>
    public RadarSeason Of(ResultRecord result)
    {
        string key = $"{result.Node}/{result.Radar}";
        return Radars.TryGetValue(key, out RadarSeason? season) && !season.Site.IsLeftFor(result.LatitudeDeg, result.LongitudeDeg)
            ? season
            : Radars[key] = new RadarSeason { Site = { LatitudeDeg = result.LatitudeDeg, LongitudeDeg = result.LongitudeDeg } };
    }
}

internal sealed class RadarSeason
{
    public SeasonClock Clock { get; set; } = new();

    public Site Site { get; set; } = new();

    public Angles Angles { get; set; } = new();

    public long Scans { get; set; }

    public WetWatch Wetness { get; set; } = new();

    /// <summary>By band and incidence.</summary>
    public Dictionary<string, PhaseSeries> Phases { get; set; } = [];

    /// <summary>The looks that chains end at, by number. The bands of one look share it.</summary>
    public Dictionary<long, KeptLook> Looks { get; set; } = [];

    public long LastLook { get; set; }
}
