using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>As much of a raw look as a later one needs to be compared with it.</summary>
internal sealed record KeptLook(Sweep[] Spots, Sweep? Sky, Sweep? Reference)
{
    /// <summary>The spots are copied, since the archive's reader fills them again.</summary>
    public static KeptLook Of(Look look, Polarisation primary)
    {
        // Where the feed-through is the reference, that is one of the spots.
        return new(
            [.. look.Spots.Select(spot => Copy(spot, primary.Channel()))],
            look.Sky is null ? null : Copy(look.Sky, primary.Channel()),
            look.Reference is { } reference && look.Spots.Contains(reference)
                ? Copy(reference, reference.Channels)
                : look.Reference
        );

        static Sweep Copy(Sweep sweep, Channels channels)
        {
            var traces = new Trace?[Sweep.Polarisations];
            foreach (Polarisation each in channels.Held())
                traces[(int)each] = new Trace([.. sweep[each].Re], [.. sweep[each].Im]);
            return new Sweep(sweep.Grid, traces);
        }
    }
}
