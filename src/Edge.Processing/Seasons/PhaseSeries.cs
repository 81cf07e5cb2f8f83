using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Seasons;

/// <summary>What became of a look in its series.</summary>
internal enum PhaseStep
{
    Incoherent,
    Extended,
    Began,
    BeganAgain,
    Resumed,
}

/// <summary>The chain of one band at one incidence, and what is kept to get over a break in it.</summary>
internal sealed class PhaseSeries
{
    // Dry looks that match each other, and not the chain, take its place when there are so many over so long.
    private const int LeastNewLinks = 3;
    private const double PatienceHours = 24;

    private const double DoubtfulSlipChance = 0.005;

    public Chain? Current { get; set; }

    /// <summary>Follows the looks that do not match the current chain.</summary>
    public Chain? Rival { get; set; }

    /// <summary>The chain before, in case a mount that slipped is put back.</summary>
    public Chain? Former { get; set; }

    /// <summary>The radar's count of scans when this last had a look.</summary>
    public long LastScan { get; set; }

    public IEnumerable<long> LooksInUse() => new[] { Current, Rival, Former }.OfType<Chain>().Select(chain => chain.Look);

    /// <summary>Takes a look that is dry and sound.</summary>
    /// <param name="link">To the end of the current chain.</param>
    /// <param name="linkTo">Compares the look with the end of any other.</param>
    /// <param name="look">Its number.</param>
    /// <returns>The chain up to the look, which a later look may yet pass over; null if there is none.</returns>
    public (PhaseStep Step, Chain? Reached) Take(
        ResultRecord result,
        double hours,
        long look,
        bool hasReference,
        PhaseLink? link,
        Func<Chain, PhaseLink?> linkTo
    )
    {
        if (Current is null)
            return (PhaseStep.Began, Current = Begin(result, hours, look, hasReference));
        if (link is { Holds: true })
        {
            Chain reached = Current.Extend(link, look, hours);

            // A doubt would stay in the chain for good, so a better look is waited for.
            bool isDoubtful =
                link.SlipChance > DoubtfulSlipChance && link.Coherence < 0.9
                || (Current.IsDriftCorrected && !link.IsDriftCorrected);
            if (!isDoubtful || hours - Current.Hours >= PatienceHours)
                Current = Marked(reached, result);
            Rival = null;
            return (PhaseStep.Extended, reached);
        }

        if (Former is not null && linkTo(Former) is { Holds: true } back)
        {
            (Current, Former, Rival) = (Marked(Former.Extend(back, look, hours), result), null, null);
            return (PhaseStep.Resumed, Current);
        }

        Rival =
            Rival is not null && linkTo(Rival) is { Holds: true } onward
                ? Marked(Rival.Extend(onward, look, hours), result)
                : Begin(result, hours, look, hasReference);
        if (Rival.Links < LeastNewLinks || hours - Rival.SinceHours < PatienceHours)
            return (PhaseStep.Incoherent, null);
        (Former, Current, Rival) = (Current, Rival, null);
        return (PhaseStep.BeganAgain, Current);
    }

    private static Chain Begin(ResultRecord result, double hours, long look, bool hasReference) =>
        Marked(
            new Chain
            {
                Since = result.Time!.Value,
                SinceHours = hours,
                Look = look,
                Hours = hours,
                IsDriftCorrected = hasReference,
                Anchorage = Anchorage.StartingAt(result),
            },
            result
        );

    private static Chain Marked(Chain chain, ResultRecord result)
    {
        if (!result.Flags.Contains(Flag.ClockUnset))
            chain.Anchorage.Mark(result.Time!.Value, chain);
        return chain;
    }
}
