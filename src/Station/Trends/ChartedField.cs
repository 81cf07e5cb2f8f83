using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>What a page needs in order to draw a field that it has no chart of its own for.</summary>
/// <param name="Kind">That of the series: result, profile or health.</param>
/// <param name="HarmlessFlags">Those that say nothing against this value.</param>
internal sealed record ChartedField(
    string Kind,
    string Key,
    string Name,
    string Unit,
    string Description,
    string? Polarisation,
    string? LowKey,
    string? HighKey,
    IReadOnlyList<string> HarmlessFlags
)
{
    public static IReadOnlyList<ChartedField> All { get; } =
    [
        .. Fields
            .All.Where(each => each is { Averaging: not Averaging.None, IntervalOf: null })
            .Select(each => new ChartedField(
                Topics.NameOf(each.Channel),
                each.Key,
                each.Name,
                each.Unit,
                each.Description,
                each.Polarisation,
                each.LowKey,
                each.HighKey,
                Doubt.HarmlessTo(each.Key)
            )),
    ];
}
