using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Edge.Seasons;

/// <param name="DropDb">Below the dry level. Null if the look cannot be judged, or has nothing to be compared with.</param>
internal readonly record struct Wetness(double? DropDb, bool IsWet);

/// <summary>Tells wet snow from dry in one radar's scans. It needs only results, so it serves any instrument's.</summary>
internal sealed class WetWatch
{
    // Water also stirs the speckle, so a smaller drop is enough where coherence has gone with it.
    private const double IncoherentDropDb = 2;

    // Wet snow is the brighter mirror, so the drop means little near nadir.
    private const double LeastObliqueDeg = 15;

    // A reference that served lately and does not now may be under the same snow as the antenna.
    private const double ReferenceLostHours = 72,
        ForgottenHours = 60 * 24;

    /// <summary>By band, incidence and the kind of σ⁰.</summary>
    public Dictionary<string, DryLevel> Levels { get; set; } = [];

    public Thaw Thaw { get; set; } = new();

    /// <param name="scan">The radar's results.</param>
    /// <param name="news">Receives what the scan shows of the melt.</param>
    /// <param name="settings">Names those that bear on σ⁰, where that is known. Otherwise any change is taken to.</param>
    /// <returns>One verdict for each result.</returns>
    public Wetness[] Judge(
        IReadOnlyList<ResultRecord> scan,
        double hours,
        Angles angles,
        List<News> news,
        string? settings = null
    )
    {
        Verdict?[] verdicts = [.. scan.Select(result => Judge(result, hours, angles, settings))];
        Verdict[] judged = [.. verdicts.OfType<Verdict>().Where(verdict => verdict.DropDb is not null)];
        Verdict[] voters = judged.Any(verdict => verdict.IsOblique) ? [.. judged.Where(verdict => verdict.IsOblique)] : judged;

        // The looks see one pack. Where most of them find it wet, the others' phases cannot be trusted either.
        bool isScanWet = voters.Length > 0 && 2 * voters.Count(verdict => verdict.IsWet) >= voters.Length;
        Wetness[] wetness =
        [
            .. verdicts.Select(verdict => new Wetness(
                verdict?.DropDb,
                isScanWet || (verdict?.IsWet == true && voters.Contains(verdict))
            )),
        ];
        foreach ((int place, Verdict? verdict) in verdicts.Index())
            verdict?.Level.Note(hours, verdict.LevelDb, wetness[place].IsWet, scan[place].Coherence);
        if (voters.Length > 0)
            Thaw.Note(hours, scan[0].Time!.Value, voters.Average(verdict => verdict.DropDb!.Value), isScanWet, news);
        foreach (
            string key in Levels.Where(each => hours - each.Value.LastHours > ForgottenHours).Select(each => each.Key).ToList()
        )
            Levels.Remove(key);
        return wetness;
    }

    /// <summary>From afar where there is that, since it does not hang on the depth.</summary>
    private static (string Kind, double Db)? LevelOf(ResultRecord result) =>
        result switch
        {
            { Sigma0FarVvDb: { } db } => ("far vv", db),
            { Sigma0VvDb: { } db } => ("vv", db),
            { Sigma0FarHhDb: { } db } => ("far hh", db),
            { Sigma0HhDb: { } db } => ("hh", db),
            { Sigma0VhDb: { } db } => ("vh", db),
            { Sigma0HvDb: { } db } => ("hv", db),
            _ => null,
        };

    private Verdict? Judge(ResultRecord result, double hours, Angles angles, string? settings)
    {
        if (LevelOf(result) is not var (kind, levelDb) || result.HasSlipped() || result.Flags.Contains(Flag.ClutterInGate))
            return null;
        string key = Invariant($"{result.Band} {result.FreqGhz} {angles.Nominal(result.IncidenceDeg)} {kind}");
        if (!Levels.TryGetValue(key, out DryLevel? level))
            Levels[key] = level = new DryLevel();
        if (!result.Flags.Contains(Flag.DriftUncorrected))
            level.CorrectedHours = hours;
        else if (hours - level.CorrectedHours < ReferenceLostHours)
            return null;

        double? dropDb = level.DropDb(
            hours,
            levelDb,
            $"{result.CalibrationHash} {settings ?? result.SettingsHash}",
            result.Coherence
        );
        bool isWet =
            dropDb is { } drop
            && (drop >= level.WetDropDb() || (drop >= IncoherentDropDb && result.Coherence < PhaseLink.LeastCoherence));
        return new Verdict(level, levelDb, dropDb, isWet, result.IncidenceDeg >= LeastObliqueDeg);
    }

    private sealed record Verdict(DryLevel Level, double LevelDb, double? DropDb, bool IsWet, bool IsOblique);
}
