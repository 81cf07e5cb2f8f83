using SnowRadar.Edge.Results;
using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Fitting;

/// <summary>The amplitudes of one look's spots in one band, enough for an <see cref="AmplitudeDistribution"/>.</summary>
/// <param name="Result">Null if they come from a table.</param>
public sealed record Stare(ResultRecord? Result, IReadOnlyList<double> Amplitudes)
{
    /// <param name="source">One with sweeps, or a table with a column of amplitudes.</param>
    /// <exception cref="InputException">No look has enough spots.</exception>
    public static IReadOnlyList<Stare> AllIn(ResultSource source)
    {
        IEnumerable<Stare> stares = source.HasSweeps
            ? source
                .Process(
                    (look, radar) =>
                        look.Results.Select((result, band) => new Stare(result, radar.Detail(band).Amplitudes)).ToList()
                )
                .SelectMany(each => each)
            : [new Stare(null, ReadAmplitudes(DataTable.Read(source.Path)))];
        List<Stare> enough = [.. stares.Where(stare => stare.Amplitudes.Count >= AmplitudeDistribution.FewestAmplitudes)];
        return enough.Count > 0
            ? enough
            : throw new InputException($"a stare needs at least {AmplitudeDistribution.FewestAmplitudes} spots.");
    }

    private static List<double> ReadAmplitudes(DataTable table)
    {
        int column = table.RequireColumn("amplitude", "amplitude", "amp");
        List<double> values = table.Numbers(column);
        return table.WordsOf(column).Intersect(["db", "dbm"]).Any() ? values.ConvertAll(db => Math.Pow(10, db / 20)) : values;
    }
}
