using SnowRadar.Formats.Text;
using static System.FormattableString;

namespace SnowRadar.Edge.Seasons;

/// <summary>Finds the turns of a melt: the first wetting, each refreeze, and the start of run-off.</summary>
/// <remarks>σ⁰ is least when the pack is ripe and begins to drain (Marin et al. 2020). That is known only days later.</remarks>
internal sealed class Thaw
{
    private const double NewWettingHours = 30 * 24,
        NewThawHours = 4 * 24,
        NewRunoffHours = 30 * 24;

    // Run-off is declared when the snow has been mostly wet for this long since the minimum, and never so dark again.
    private const double ConfirmHours = 72,
        LeastWetShare = 0.4,
        RiseDb = 0.7;

    public bool IsWet { get; set; }

    public double? WetHours { get; set; }

    public double? RunoffHours { get; set; }

    public double GreatestDropDb { get; set; }

    public double GreatestHours { get; set; }

    public DateTimeOffset? GreatestTime { get; set; }

    /// <summary>For each of the last hours: when, the greatest drop, and 1 if the snow was wet.</summary>
    public List<double[]> Recent { get; set; } = [];

    public void Note(double hours, DateTimeOffset time, double dropDb, bool isWet, List<News> news)
    {
        if (isWet && !(hours - WetHours < NewWettingHours))
            news.Add(
                new News(
                    "snow_wetted",
                    Invariant($"The snow has become wet. In the mean of the looks, σ⁰ is {dropDb:0.0} dB below its dry level.")
                )
            );
        if (!isWet && IsWet)
            news.Add(new News("snow_refroze", "The snow has refrozen, or has gone. σ⁰ is back near its dry level."));
        if (isWet && (dropDb > GreatestDropDb || !(hours - WetHours < NewThawHours)))
            (GreatestDropDb, GreatestHours, GreatestTime) = (dropDb, hours, time);
        (IsWet, WetHours) = (isWet, isWet ? hours : WetHours);

        Recent.RemoveAll(row => hours - row[0] > ConfirmHours);
        if (Recent is [.., double[] last] && hours - last[0] < 0.95)
            (last[1], last[2]) = (Math.Max(last[1], Math.Round(dropDb, 2)), Math.Max(last[2], isWet ? 1 : 0));
        else
            Recent.Add([Math.Round(hours, 2), Math.Round(dropDb, 2), isWet ? 1 : 0]);
        if (!isWet || hours - RunoffHours < NewRunoffHours || !HasPassedMinimum(hours))
            return;
        RunoffHours = hours;
        string message = Invariant(
            $"Run-off began at about {TimeText.Format(GreatestTime!.Value)}, when σ⁰ was least: {GreatestDropDb:0.0} dB below dry."
        );
        news.Add(new News("runoff_began", message, From: GreatestTime));
    }

    private bool HasPassedMinimum(double hours) =>
        hours - GreatestHours >= ConfirmHours
        && Recent.Average(row => row[2]) >= LeastWetShare
        && Recent.Where(row => hours - row[0] <= 24).Max(row => row[1]) <= GreatestDropDb - RiseDb;
}
