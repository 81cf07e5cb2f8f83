using SnowRadar.Edge.Campaigns;

namespace SnowRadar.Edge.Processing.Tests.Campaigns;

public class CampaignScansTests
{
    [Fact]
    public void With_no_names_a_scan_ends_when_an_angle_repeats() =>
        Assert.Equal(
            [
                [0, 1],
                [2, 3],
                [4],
            ],
            CampaignScans.Find([At(30), At(40), At(30), At(50), At(50)])
        );

    [Fact]
    public void Looks_hours_apart_are_different_scans_and_come_in_order_of_time() =>
        Assert.Equal(
            [
                [1, 2],
                [0],
            ],
            CampaignScans.Find([At(30, 300), At(40, 0), At(50, 20)])
        );

    [Fact]
    public void A_name_joins_looks_wherever_they_stand_in_the_file() =>
        Assert.Equal(
            [
                [0, 2],
                [1, 3],
            ],
            CampaignScans.Find([At(30, scan: "a"), At(30, scan: "b"), At(40, scan: "a"), At(30, scan: "b")])
        );

    private static Look At(double incidenceDeg, double? minutes = null, string scan = null) =>
        new()
        {
            IncidenceDeg = incidenceDeg,
            Spots = [],
            Stamp = new LookStamp
            {
                Scan = scan,
                Time = minutes is { } since ? DateTimeOffset.UnixEpoch.AddMinutes(since) : null,
            },
        };
}
