using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>As much of a raw look as a later one needs to be compared with it.</summary>
internal sealed record KeptLook(Sweep[] Spots, Sweep? Sky, Sweep? Reference)
{
    /// <summary>The spots are copied, since the archive's reader fills them again.</summary>
    public static KeptLook Of(Look look, Polarisation primary)
    {
        return new([.. look.Spots.Select(Copy)], look.Sky is null ? null : Copy(look.Sky), look.Reference);

        Sweep Copy(Sweep sweep)
        {
            var traces = new Trace?[Sweep.Polarisations];
            traces[(int)primary] = new Trace([.. sweep[primary].Re], [.. sweep[primary].Im]);
            return new Sweep(sweep.Grid, traces);
        }
    }
}
