using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Results;

/// <param name="Results">At least one, in the source's order.</param>
/// <param name="Profiles">The newest of each radar and angle.</param>
public sealed record ResultSet(IReadOnlyList<ResultRecord> Results, IReadOnlyList<ProfileRecord> Profiles)
{
    private const int MostListed = 20;

    /// <returns>Which bands have no frequency and how to give it, or null if all have one.</returns>
    public string? LackOfFrequency() =>
        Results.Where(result => !result.HasFrequency()).Select(result => result.Band).Distinct().ToArray() switch
        {
            [] => null,
            [TableResults.Unnamed] => "the table gives no frequency. Put it under freq_ghz, or give --freq-ghz.",
            [var only] => $"the band {Wording.Quoted(only)} has no frequency. Give --freq-ghz.",
            var bands => $"the bands {Listed(bands)} have no frequency. {AdviceFor(bands)}",
        };

    internal static string Listed(string[] bands) => string.Join(", ", bands.Take(MostListed).Select(Wording.Quoted));

    internal static string AdviceFor(string[] bands) =>
        $"Give each its own, as in --band-ghz {Wording.Quoted($"{bands[0]}=GHZ,{bands[1]}=GHZ")}.";
}
