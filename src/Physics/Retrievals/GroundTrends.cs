namespace SnowRadar.Physics.Retrievals;

/// <summary>Four unknown factors on the ground's echo, which let it depart from whatever law a model gives it.</summary>
/// <remarks>Each is a ratio of powers: the level in vv at 40° and the middle frequency, and how that changes.</remarks>
internal sealed class GroundTrends
{
    private readonly int _first;
    private readonly double _middleOctave;

    /// <summary>Adds them to the unknowns.</summary>
    public GroundTrends(
        OrderedDictionary<string, Unknown> unknowns,
        IEnumerable<Observation> observations,
        (string Name, Unknown Unknown) level,
        Prior per20Deg,
        Prior perOctave,
        Prior hhOverVv
    )
    {
        _first = unknowns.Count;
        _middleOctave = observations.Select(each => each.View.FreqGhz).Distinct().Average(Math.Log2);
        unknowns[level.Name] = level.Unknown;
        foreach ((string name, Prior prior) in Names.Zip([per20Deg, perOctave, hhOverVv]))
            unknowns[name] = prior.Within(1e-4, 1e4, name);
    }

    /// <summary>Of all but the level.</summary>
    public static IReadOnlyList<string> Names { get; } =
    ["ground_factor_per_20_deg", "ground_factor_per_octave", "ground_factor_hh"];

    /// <returns>A function from the unknowns' values to the whole factor.</returns>
    public Func<double[], double> At(View view)
    {
        (double steps, double octaves) = ((view.IncidenceDeg - 40) / 20, Math.Log2(view.FreqGhz) - _middleOctave);
        return values =>
            values[_first]
            * Math.Pow(values[_first + 1], steps)
            * Math.Pow(values[_first + 2], octaves)
            * (view.IsHh ? values[_first + 3] : 1);
    }
}
