using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Physics;

namespace SnowRadar.Edge.Calibrating;

/// <summary>
/// Compares the gains that one target gives in two places. A bounce off the ground, or a support that differs from its
/// background, adds to the echo with another phase in each.
/// </summary>
internal static class PlaceComparison
{
    /// <summary>The second place's range as the radar measures it from the first, so that no tape comes into it.</summary>
    public static double SecondRangeM(RadarProcessor first, RadarProcessor second) =>
        second.Calibration.Target.RangeM + first.Calibration.Echo.Grid.Unwrapped(second.Quality.CableM - first.Quality.CableM);

    /// <param name="aimDb">How much further below the beam's peak the second echo was taken.</param>
    /// <returns>The rms over frequency that noise does not explain, in the worst band and co-polar channel.</returns>
    public static double DifferenceDb(RadarSettings radar, RadarProcessor first, RadarProcessor second, double aimDb)
    {
        var chain = new SignalChain(radar);
        double secondM = SecondRangeM(first, second),
            worstDb = 0;
        foreach (Polarisation channel in first.Calibration.Echo.CoPolar())
        {
            double[] here = GainsDb(chain, first.Calibration, channel, first.Calibration.Target.RangeM),
                there = GainsDb(chain, second.Calibration, channel, secondM);
            foreach ((int index, BandSettings settings) in first.Bands.Index())
            {
                // Weighted as the band's results are.
                var band = new Band(radar.Grid, settings.StartGhz * 1e9, settings.StopGhz * 1e9);
                double[] weights = [.. Tapers.Hann(band.Grid.Points).Select(weight => (double)weight * weight)];
                double squares = weights
                    .Select((weight, i) => weight * Math.Pow(here[band.FirstPoint + i] - there[band.FirstPoint + i] - aimDb, 2))
                    .Sum();
                double noise = NoiseVariance(first.Quality.SnrDb(index)) + NoiseVariance(second.Quality.SnrDb(index));
                worstDb = Math.Max(worstDb, Math.Sqrt(Math.Max(0, squares / weights.Sum() - noise)));
            }
        }

        return worstDb;
    }

    /// <summary>Of a level, in dB². Half the noise's power is in phase with the echo.</summary>
    private static double NoiseVariance(double snrDb) => Math.Pow(20 / Math.Log(10), 2) * Decibels.ToPower(-snrDb) / 2;

    /// <summary>But for the target's own amplitude, which is the same in both places.</summary>
    private static double[] GainsDb(SignalChain chain, Calibration calibration, Polarisation channel, double rangeM)
    {
        FrequencyGrid grid = calibration.Echo.Grid;
        Trace echo = calibration.Echo[channel].Less(calibration.Background![channel]);
        double echoM = new Profiler(grid, Tapers.Hann(grid.Points)).Compute(echo).Strongest().RangeM;
        (double beforeM, double afterM) = chain.GateAround(calibration.Target);
        new RangeGate(grid).Apply(echo, echoM - beforeM, echoM + afterM, echoM, new Trace(grid.Points));
        return
        [
            .. Enumerable
                .Range(0, grid.Points)
                .Select(i => Decibels.FromPower(Math.Max(echo[i].Power, 1e-30) / chain.PathToPoint(rangeM, grid.FrequencyHz(i)))),
        ];
    }
}
