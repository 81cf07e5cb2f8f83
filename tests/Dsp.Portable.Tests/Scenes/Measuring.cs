using SnowRadar.Dsp.Backscatter;

namespace SnowRadar.Dsp.Tests.Scenes;

internal static class Measuring
{
    /// <summary>The first band of a look that must succeed.</summary>
    public static BandResult Band(this Scatterometer radar, LookSweeps look)
    {
        Assert.Equal(MeasureStatus.Measured, radar.Measure(look));
        return radar.Result.Bands[0];
    }

    public static double Db(this BandResult result, Polarisation polarisation = Polarisation.Vv) =>
        Samples.Db(result[polarisation].Sigma0);
}
