using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Seasons;

/// <summary>A water equivalent with its 90% interval.</summary>
internal readonly record struct Water(double Mm, double LowMm, double HighMm)
{
    public const double Deviations = 1.6449;

    public static Water Normal(double mm, double errorMm) => new(mm, mm - Deviations * errorMm, mm + Deviations * errorMm);

    public bool Overlaps(Water other) => LowMm <= other.HighMm && other.LowMm <= HighMm;
}

/// <summary>Ties a chain's change to an amount of water: by a snow pit, or by a start on bare ground.</summary>
internal sealed class Anchorage
{
    // A pit is entered days after it was dug, so the chain's course is remembered in steps of this much.
    private const double StepMm = 3;
    private const int MostMarks = 400;

    // A pit from just before the chain began serves, less what may have fallen since.
    private const double MostEarlyHours = 48,
        EarlyMmPerHour = 0.3;

    private const double BareDepthM = 0.06,
        HiddenSnowKgM3 = 250;

    /// <summary>Rows of Unix seconds, change and variance. The last is the chain's end.</summary>
    public List<double[]> Marks { get; set; } = [];

    /// <summary>If the ground seemed bare at the start, the most water that may have lain there unseen.</summary>
    public double? HiddenMm { get; set; }

    /// <summary>The newest pit that was tried.</summary>
    public SnowPit? Pit { get; set; }

    /// <summary>The chain's change and variance at that pit, and the error of matching the two. Null if it lay outside.</summary>
    public double[]? AtPit { get; set; }

    public static Anchorage StartingAt(ResultRecord first) =>
        new()
        {
            HiddenMm =
                first is { SnowDepthM: < BareDepthM, SnowDepthLowM: <= 0, SnowDepthHighM: { } highM }
                && !first.Flags.Any(flag => flag is Flag.EchoMisfit or Flag.SurfaceBelowGround)
                    ? Math.Max(0, highM) * HiddenSnowKgM3
                    : null,
        };

    public void Mark(DateTimeOffset time, Chain chain)
    {
        // The end of a plateau is kept as well as its start.
        if (
            Marks is [.., double[] before, double[] last]
            && Math.Max(Math.Abs(last[1] - before[1]), Math.Abs(chain.ChangeMm - last[1])) < StepMm
        )
            Marks.RemoveAt(Marks.Count - 1);
        if (Marks.Count == MostMarks)
            Marks.RemoveAt(0);
        Marks.Add([time.ToUnixTimeSeconds(), Math.Round(chain.ChangeMm, 2), Math.Round(chain.VarianceMm2, 2)]);
    }

    /// <summary>Takes up the newest pit that the chain has passed.</summary>
    /// <returns>That pit, if it is new and the chain does not reach back to it.</returns>
    public SnowPit? Match(IReadOnlyList<SnowPit> pits)
    {
        SnowPit? newest = Marks.Count == 0 ? Pit : pits.LastOrDefault(pit => pit.Time.ToUnixTimeSeconds() <= Marks[^1][0]);
        if (newest == Pit)
            return null;
        (Pit, AtPit) = (newest, newest is null ? null : Locate(newest.Time.ToUnixTimeSeconds()));
        return AtPit is null ? Pit : null;
    }

    /// <param name="dampMm">An error of this look alone.</param>
    /// <returns>Null if nothing anchors the chain.</returns>
    public Water? Total(Chain chain, double dampMm)
    {
        if (Pit is not null && AtPit is [double changeMm, double varianceMm2, double matchMm])
        {
            double gainedMm = chain.ChangeMm - changeMm;
            double squares =
                Pit.ErrorMm * Pit.ErrorMm + matchMm * matchMm + dampMm * dampMm + Math.Pow(chain.ScaleError * gainedMm, 2);
            return Water.Normal(Pit.SweMm + gainedMm, Math.Sqrt(squares + Math.Max(0, chain.VarianceMm2 - varianceMm2)));
        }

        Water gained = chain.Gained(dampMm);
        return HiddenMm is { } hiddenMm
            ? gained with
            {
                HighMm = gained.Mm + double.Hypot(gained.HighMm - gained.Mm, hiddenMm),
            }
            : null;
    }

    private double[]? Locate(double seconds)
    {
        int next = Marks.FindLastIndex(mark => mark[0] < seconds) + 1;
        double[] after = Marks[next];
        if (next == 0)
        {
            double earlyHours = (after[0] - seconds) / 3600;
            return earlyHours <= MostEarlyHours ? [after[1], after[2], EarlyMmPerHour * earlyHours] : null;
        }

        // The snow between two marks may have fallen before the pit or after it.
        double[] before = Marks[next - 1];
        double share = (seconds - before[0]) / (after[0] - before[0]),
            stepMm = after[1] - before[1];
        return [before[1] + share * stepMm, before[2], Math.Abs(stepMm) * Math.Sqrt(share * (1 - share))];
    }
}
