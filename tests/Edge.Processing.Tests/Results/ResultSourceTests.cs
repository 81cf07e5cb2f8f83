using SnowRadar.Edge.Results;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Results;

public sealed class ResultSourceTests : IDisposable
{
    private static readonly string Campaign = Repository.PathOf("tests/Cli.Tests/Samples/cases/ku-quadpol/campaign.toml");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_campaign_gives_the_sigma0_that_it_was_synthesised_with()
    {
        List<string> progress = [];

        ResultSet found = ResultSource
            .Open(Campaign, Assert.Fail, progress: said => progress.Add(FormattableString.Invariant(said)))
            .Load();

        Assert.Collection(
            found.Results,
            result => Assert.Equal(-10.05, result.Sigma0VvDb.Value, 0.15),
            result => Assert.Equal(-13.4, result.Sigma0VvDb.Value, 0.15)
        );
        Assert.Equal([20, 50], found.Profiles.Select(profile => profile.IncidenceDeg));
        Assert.Equal(["1 of 2 looks done.", "2 of 2 looks done."], progress);
    }

    [Fact]
    public void A_selection_that_matches_nothing_is_refused_by_name()
    {
        var source = ResultSource.Open(Campaign, Assert.Fail, new Selection { Node = "elsewhere" });

        Assert.Contains("none that match", Assert.Throws<InputException>(() => source.Load()).Message);
    }

    [Fact]
    public void A_table_joins_the_polarisations_of_a_look_and_keeps_to_the_chosen_time()
    {
        string table = _folder.Write(
            "other.csv",
            """
            time,angle,polarisation,sigma0
            2026-01-01T00:00:00Z,30,vv,-9
            2026-01-02T00:00:00Z,30,vv,-11
            2026-01-02T00:00:00Z,30,hh,-12

            """
        );
        var source = ResultSource.Open(table, Assert.Fail, new Selection { From = new(2026, 1, 2, 0, 0, 0, TimeSpan.Zero) });

        ResultRecord result = Assert.Single(source.Load(freqGhz: 5.3).Results);

        Assert.Equal((5.3, -11, -12), (result.FreqGhz, result.Sigma0VvDb.Value, result.Sigma0HhDb.Value));
        Assert.Contains("needs sweeps", Assert.Throws<InputException>(() => source.Process((look, _) => look)).Message);
    }

    [Fact]
    public void A_folder_with_no_archive_is_refused() =>
        Assert.Contains(
            "no archive here",
            Assert.Throws<InputException>(() => ResultSource.Open(_folder.Path, Assert.Fail)).Message
        );
}
