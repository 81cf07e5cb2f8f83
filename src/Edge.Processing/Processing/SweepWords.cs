using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>How sweeps, grids and polarisations are listed and named outside the core.</summary>
public static class SweepWords
{
    private static readonly Polarisation[] All = [Polarisation.Vv, Polarisation.Vh, Polarisation.Hv, Polarisation.Hh];

    public static IEnumerable<Polarisation> Held(this Sweep sweep) => sweep.Channels.Held();

    public static IEnumerable<Polarisation> Held(this Channels channels) => All.Where(each => channels.HasFlag(each.Channel()));

    public static Channels Channel(this Polarisation polarisation) => (Channels)(1 << (int)polarisation);

    public static Channels Together(this IEnumerable<Polarisation> polarisations) =>
        polarisations.Aggregate(Channels.None, (channels, each) => channels | each.Channel());

    public static bool ReceivesH(this Polarisation polarisation) => polarisation is Polarisation.Hv or Polarisation.Hh;

    public static bool TransmitsH(this Polarisation polarisation) => polarisation is Polarisation.Vh or Polarisation.Hh;

    /// <summary>Such as "vh".</summary>
    public static string Name(this Polarisation polarisation) => polarisation.ToString().ToLowerInvariant();

    public static string Describe(this Channels channels) => string.Join(", ", channels.Held().Select(Name));

    public static string Describe(this FrequencyGrid grid) =>
        FormattableString.Invariant(
            $"{grid.Points} points from {grid.StartHz / 1e9:0.#########} to {grid.StopHz / 1e9:0.#########} GHz"
        );
}
