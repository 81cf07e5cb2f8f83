using SnowRadar.Edge.Refilling;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Refilling;

public sealed class RefillRetryTests : IDisposable
{
    private const string FirstFile = $"{Outpost.Data}/archive/00000001.sraw";

    private readonly Outpost _post = new();
    private readonly FailingDisk _disk;

    public RefillRetryTests()
    {
        _disk = new FailingDisk(_post.Tower.Disk);
        _post.Tower.Host = _post.Tower.Host with { Disk = _disk };
    }

    public void Dispose() => _post.Dispose();

    [Theory]
    [InlineData("list")]
    [InlineData("open")]
    [InlineData("read")]
    [InlineData("open again")]
    public void A_passing_disk_error_costs_one_event_and_no_result(string failing)
    {
        int opened = 0;
        RefillEmptyStation(async () =>
        {
            _disk.FailsToList = folder => failing == "list" && folder.EndsWith("archive", StringComparison.Ordinal);
            _disk.FailsToOpen = path => path == FirstFile && (failing == "open" || (failing == "open again" && ++opened > 1));
            _disk.FailsToRead = path => path == FirstFile && failing == "read";
            await _post.StationAsync(async () =>
            {
                await _post.Wait(0.4);
                Assert.Empty(_post.Results);
                _disk.Heal();
                await _post.Wait(0.6);
            });
        });

        _post.AssertOneResultForEachArchivedLook();
        Assert.Contains("Input/output error", Assert.Single(_post.Events("refill_failed")).Message);
        Assert.Empty(_post.Events("results_gap"));
    }

    [Fact]
    public void A_lasting_failure_is_tried_ever_more_seldom()
    {
        int tries = 0;
        RefillEmptyStation(() =>
        {
            _disk.FailsToList = folder => folder.EndsWith("corrections", StringComparison.Ordinal) && ++tries > 0;
            return _post.StationAsync(() => _post.Wait(10));
        });

        // Waits that double from a minute fit nine times into ten hours.
        Assert.InRange(tries, 9, 11);
        Assert.Single(_post.Events("refill_failed"));
    }

    [Fact]
    public void A_file_that_stays_unreadable_is_a_gap_until_it_can_be_read()
    {
        int opened = 0;
        RefillEmptyStation(async () =>
        {
            // Its labels are read and its sweeps are not, as a pass opens it once for each.
            _disk.FailsToOpen = path => path == FirstFile && ++opened % 2 == 0;
            await _post.StationAsync(() => _post.Wait(2));
            Assert.Single(_post.Events("results_gap"));
            _disk.Heal();
            await _post.StationAsync(() => _post.Wait(0.2));
        });

        _post.AssertOneResultForEachArchivedLook();
    }

    [Theory]
    [InlineData("archive")]
    [InlineData("corrections")]
    public void A_correction_outlasts_a_failed_pass(string failing)
    {
        _post.Run(() =>
            _post.BothAsync(async () =>
            {
                await _post.Wait(7);
                new CorrectionStore(Outpost.Data, _post.Tower.Disk).Add(
                    new() { TargetSizeM = 0.2 },
                    _post.Tower.Time.GetUtcNow()
                );
                _disk.FailsToOpen = path => path.Contains(failing, StringComparison.Ordinal);
                await _post.Wait(0.5);
                _disk.Heal();
                await _post.Wait(1);
            })
        );

        Assert.NotEmpty(_post.Results);
        Assert.All(_post.Results, result => Assert.NotNull(result.Revised));
        Assert.Single(_post.Events("refill_failed"));
    }

    [Fact]
    public void A_loss_outlasts_a_failed_pass_where_the_station_cannot_be_asked()
    {
        Dictionary<string, NodeRecord> old = [];
        int listed = 0;
        _post.Run(async () =>
        {
            await _post.NodeAsync(() => _post.Wait(7));
            _post.FlipBit(_post.OutboxFile, after: "\"sigma0_vv_db\":-");
            await _post.NodeAsync(async () =>
            {
                await _post.Wait(0.1);

                // The survey passes, so that the loss is taken before the rebuilding fails.
                _disk.FailsToList = folder => folder.EndsWith("archive", StringComparison.Ordinal) && ++listed == 2;
                await _post.FirstReleaseStationAsync(old, () => _post.Wait(1));
            });
        });

        Assert.Single(old.Values.OfType<EventRecord>(), news => news.Kind == "refill_failed");
        Assert.Equal(_post.Measured.Keys.Order(), old.Values.OfType<ResultRecord>().Select(result => result.Id).Order());
    }

    [Fact]
    public void A_ledger_that_cannot_be_read_is_not_written_over()
    {
        var ledger = new ScanLedger(Outpost.Data, _disk);
        ledger.Note(new LedgerEntry("first", 2));
        _disk.FailsToRead = _ => true;
        ledger.Amend([new LedgerEntry("second", 2)]);
        _disk.Heal();

        Assert.Equal(["first", "second"], ledger.Read().Keys);
    }

    /// <param name="story">Begins with the node running and the new station not yet.</param>
    private void RefillEmptyStation(Func<Task> story) =>
        _post.Run(async () =>
        {
            await _post.BothAsync(() => _post.Wait(7));
            _post.Restore(null);
            await _post.NodeAsync(async () =>
            {
                await _post.Wait(0.1);
                await story();
            });
        });
}
