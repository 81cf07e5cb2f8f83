using SnowRadar.Edge.Fitting;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Fitting;

public class Sigma0ObservationsTests
{
    // A normal variable lies within 1.645 deviations of its mean 90% of the time, so vv's deviation is 1 dB.
    private static readonly ResultRecord Result = new()
    {
        Id = "a",
        Band = "C",
        FreqGhz = 5,
        StartGhz = 5,
        StopGhz = 5,
        IncidenceDeg = 30,
        Sigma0VvDb = -10,
        Sigma0VvLowDb = -11.645,
        Sigma0VvHighDb = -8.355,
        Sigma0HhDb = -12,
    };

    [Fact]
    public void Each_polarisation_is_weighted_by_its_own_interval()
    {
        IReadOnlyList<Observation> observations = Sigma0Observations.From([Result]);

        Assert.Equal([(false, -10), (true, -12)], observations.Select(each => (each.View.IsHh, each.Sigma0Db)));
        Assert.Equal(1, observations[0].ErrorDb.Value, 1e-3);
        Assert.Null(observations[1].ErrorDb);
    }

    [Fact]
    public void A_given_error_takes_the_place_of_the_intervals() =>
        Assert.Equal([0.5, 0.5], Sigma0Observations.From([Result], errorDb: 0.5).Select(each => each.ErrorDb.Value));

    [Fact]
    public void What_a_distant_radar_would_see_is_fitted_where_it_is_known() =>
        Assert.Equal([-8, -12], Sigma0Observations.From([Result with { Sigma0FarVvDb = -8 }]).Select(each => each.Sigma0Db));

    [Fact]
    public void Unnamed_scans_end_at_a_pause_or_where_a_look_comes_again()
    {
        (int Minute, double Deg)[] looks = [(0, 30), (2, 39.98), (4, 40.01), (5, 30), (180, 50)];

        Assert.Equal(
            [2, 2, 1],
            Scans
                .Of(
                    looks.Select(look =>
                        Result with
                        {
                            Time = DateTimeOffset.UnixEpoch.AddMinutes(look.Minute),
                            IncidenceDeg = look.Deg,
                        }
                    )
                )
                .Select(scan => scan.Count)
        );
    }

    [Theory]
    [InlineData(Flag.AngleMismatch, 0)]
    [InlineData(Flag.ClockUnset, 2)]
    public void Only_flags_that_put_sigma0_in_doubt_leave_a_result_out(string flag, int observations) =>
        Assert.Equal(observations, Sigma0Observations.From([Result with { Flags = [flag] }]).Count);
}
