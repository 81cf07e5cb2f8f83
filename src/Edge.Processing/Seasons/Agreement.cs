using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Seasons;

/// <summary>Holds a scan's water equivalents against each other.</summary>
internal static class Agreement
{
    // For the same delay, the nadir retrieval's law of permittivity gives this much less water than the phase's.
    private const double LawsApart = 0.09;

    /// <summary>Whether a reading is at odds with half or more of those that it can be compared with.</summary>
    public static bool IsOdd(PhaseReading reading, IReadOnlyList<PhaseReading> scan)
    {
        bool[] agreements = [.. scan.SelectMany(other => Compare(reading, other))];
        return agreements.Length > 0 && 2 * agreements.Count(agrees => !agrees) >= agreements.Length;
    }

    private static IEnumerable<bool> Compare(PhaseReading one, PhaseReading other)
    {
        if (one.Total is { } total && AtNadir(other) is { } nadir)
            yield return total.Overlaps(nadir);
        if (one == other)
            yield break;
        if (AtNadir(one) is { } own && other.Total is { } theirs)
            yield return own.Overlaps(theirs);
        if (one.Chain is not null && one.Chain.SinceHours == other.Chain?.SinceHours)
            yield return one.Gained!.Value.Overlaps(other.Gained!.Value);
        else if (one.Total is { } first && other.Total is { } second)
            yield return first.Overlaps(second);
    }

    private static Water? AtNadir(PhaseReading reading) =>
        reading.Measured
            is { SnowWaterEquivalentMm: { } mm, SnowWaterEquivalentLowMm: { } low, SnowWaterEquivalentHighMm: { } high } result
        && !result.Flags.Any(flag => flag is Flag.SnowMayBeWet or Flag.GroundEchoCrowded)
            ? new Water(mm, low, high * (1 + LawsApart))
            : null;
}
