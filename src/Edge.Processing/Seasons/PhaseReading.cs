using SnowRadar.Edge.Processing;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Edge.Seasons;

/// <summary>One result's way through its series: it is compared with the chain's end, and then, if dry, joins the chain.</summary>
internal sealed class PhaseReading
{
    // Snow that could have been missed at a bare start is worth a flag from this much.
    private const double NotableHiddenMm = 25;

    // Below water's relaxation frequency, damp snow delays more than it absorbs, by that frequency over the radar's.
    private const double RelaxationGhz = 9,
        UsualDropDb = 0.5,
        NepersPerDb = 0.115;

    private readonly RadarSeason _season;
    private readonly PhaseSeries _series;
    private readonly LookJob _job;
    private readonly int _band;
    private readonly PhaseLink? _link;
    private readonly bool _isSound;

    /// <param name="key">Names the series.</param>
    public PhaseReading(RadarSeason season, string key, LookJob job, int band)
    {
        (_season, _job, _band) = (season, job, band);
        _series = season.Phases.TryGetValue(key, out PhaseSeries? known) ? known : season.Phases[key] = new PhaseSeries();
        _series.LastScan = season.Scans;
        Result = Measured = job.Output!.Results[band];
        _isSound =
            !Result.Flags.Contains(Flag.SweepRejected)
            && !Result.HasSlipped()
            && (Result.Sigma0VvDb ?? Result.Sigma0HhDb) is not null;
        _link = _series.Current is { } chain && !Result.Flags.Contains(Flag.SweepRejected) ? LinkTo(chain) : null;
        Result = Result with { Coherence = _link is null ? null : Math.Round(_link.Coherence, 3) };
    }

    /// <summary>As the look alone gave it.</summary>
    public ResultRecord Measured { get; }

    public ResultRecord Result { get; private set; }

    /// <summary>Up to this look. Null if it gave no value.</summary>
    public Chain? Chain { get; private set; }

    public Water? Gained { get; private set; }

    public Water? Total { get; private set; }

    /// <param name="keep">Keeps the look's sweeps, and gives their number.</param>
    public void Join(Wetness wetness, Func<long> keep, List<News> news)
    {
        if (wetness.IsWet || !_isSound)
            return;
        (PhaseStep step, Chain) = _series.Take(Result, _season.Clock.Hours, keep(), _job.Output!.IsDriftCorrected, _link, LinkTo);
        if (Chain is null)
        {
            Result = Result with { Flags = [.. Result.Flags, Flag.SweIncoherent] };
            return;
        }

        Tell(step, Chain, news);
        double dampMm = DampErrorMm(wetness.DropDb ?? 0);
        Gained = Chain.Gained(dampMm);
        Total = Chain.Anchorage.Total(Chain, dampMm);
        Write(Chain, Gained.Value, LastDay.Gain(Chain, dampMm));
    }

    private static double? Rounded(double? mm) => mm is { } known ? Math.Round(known, 2) + 0.0 : null;

    private PhaseLink? LinkTo(Chain chain) =>
        _job.Processors!.Use(radar =>
            radar.Compare(
                _season.Looks[chain.Look],
                _job.Look,
                _band,
                _job.Output!.Echoes[_band],
                _season.Clock.Hours - chain.Hours
            )
        );

    /// <summary>The delay of as much water as would cause a drop that is too small to be called wet.</summary>
    private double DampErrorMm(double dropDb) =>
        Math.Max(0, dropDb - UsualDropDb) * NepersPerDb * RelaxationGhz / Result.FreqGhz * (_link?.CycleMm ?? 0) / (2 * Math.PI);

    private void Tell(PhaseStep step, Chain chain, List<News> news)
    {
        string where = Invariant($"In band {Result.Band} at {Result.IncidenceDeg}°");
        if (step is PhaseStep.Began)
            news.Add(new News("swe_chain_begun", $"{where}, water is counted from {TimeText.Format(chain.Since)}."));
        if (step is PhaseStep.BeganAgain)
        {
            string message = $"{where}, coherence has not returned. Water is counted anew from {TimeText.Format(chain.Since)}.";
            news.Add(new News("swe_chain_begun", message, Severity.Warning));
        }

        if (step is PhaseStep.Resumed)
            news.Add(new News("swe_chain_resumed", $"{where}, water is counted from {TimeText.Format(chain.Since)} again."));
        if (chain.Anchorage.Match(_job.Processors!.Settings.Pits) is { } unused)
        {
            string message =
                $"{where}, the chain does not reach back to the pit of {TimeText.Format(unused.Time)}. Enter a later one.";
            news.Add(new News("pit_unused", message, Severity.Warning));
        }
    }

    private void Write(Chain chain, Water gained, Water? inDay)
    {
        // A nadir look's own echoes need no anchor, so theirs is the value that it keeps.
        Water? total = Result.SnowWaterEquivalentMm is null ? Total : null;
        (bool Applies, string Flag)[] doubts =
        [
            (!chain.IsDriftCorrected, Flag.DriftUncorrected),
            (chain.MayHaveSlipped(), Flag.SweCycleUncertain),
            (total is not null && chain.Anchorage is { AtPit: null, HiddenMm: > NotableHiddenMm }, Flag.SweAssumesBareStart),
        ];
        Result = Result with
        {
            SweChangeMm = Rounded(gained.Mm),
            SweChangeLowMm = Rounded(gained.LowMm),
            SweChangeHighMm = Rounded(gained.HighMm),
            SweSince = chain.Since,
            SweDayChangeMm = Rounded(inDay?.Mm),
            SweDayChangeLowMm = Rounded(inDay?.LowMm),
            SweDayChangeHighMm = Rounded(inDay?.HighMm),
            Flags = [.. Result.Flags.Union(doubts.Where(doubt => doubt.Applies).Select(doubt => doubt.Flag))],
        };
        if (total is not { } water)
            return;
        Result = Result with
        {
            SnowWaterEquivalentMm = Rounded(Math.Max(0, water.Mm)),
            SnowWaterEquivalentLowMm = Rounded(Math.Max(0, water.LowMm)),
            SnowWaterEquivalentHighMm = Rounded(Math.Max(0, water.HighMm)),
        };
    }
}
