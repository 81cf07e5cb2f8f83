using CsCheck;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Gating;

public class RangeGateTests
{
    [Fact]
    public void A_point_target_comes_back_exactly_up_to_the_edges_wherever_the_gate_lies() =>
        Property.HoldsFor(
            Gen.Select(Gen.Int[11, 900], Gen.Double[-1, 3], Gen.Double[2, 5], Gen.Double[2, 5]),
            input =>
            {
                (int points, double share, double before, double after) = input;
                var grid = FrequencyGrid.Between(5e9, 6e9, points);
                double rangeM = share * grid.UnambiguousRangeM;
                Trace trace = Samples.Echoes(grid, (rangeM, new Complex(0.3, -2))),
                    expected = Samples.Echoes(grid, (rangeM, new Complex(0.3, -2)));

                new RangeGate(grid).Apply(
                    trace,
                    rangeM - before * grid.RangeCellM,
                    rangeM + after * grid.RangeCellM,
                    rangeM,
                    new Trace(points)
                );

                for (int i = 0; i < points; i++)
                    Assert.InRange((trace[i] - expected[i]).Magnitude, 0, 2e-4);
            }
        );

    [Fact]
    public void An_extended_target_passes_and_clutter_outside_does_not() =>
        Property.HoldsFor(
            Gen.Select(Gen.Double[0, 60], Gen.Double[-1, 1], Gen.Double[5, 50]),
            input =>
            {
                (double centreM, double offsetM, double clutterM) = input;
                var grid = FrequencyGrid.Between(5e9, 6e9, 401);
                Trace expected = Samples.Echoes(grid, (centreM + offsetM, 1), (centreM - 0.7, 0.5));
                Trace trace = Samples.Echoes(grid, (centreM + offsetM, 1), (centreM - 0.7, 0.5), (centreM + clutterM, 3));

                new RangeGate(grid).Apply(trace, centreM - 1.5, centreM + 1.5, centreM, new Trace(401));

                for (int i = 25; i < 376; i++)
                    Assert.InRange((trace[i] - expected[i]).Magnitude, 0, 0.06);
            }
        );
}
