using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Tests.Storage;

public sealed class OutboxTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void After_a_restart_the_newest_state_goes_first_then_what_is_new_then_the_backlog()
    {
        using (Outbox before = Open())
            before.Commit([
                .. Enumerable.Range(0, 3).SelectMany(hour => new NodeRecord[] { Made.Result(hour), Made.Health(hour) }),
            ]);
        using Outbox outbox = Open();
        var order = new SendingOrder(outbox);
        outbox.Commit(Made.Result(3));

        Assert.Equal(
            "health-2 result-2 result-3 result-0 health-0 result-1 health-1",
            string.Join(' ', order.Take(3).Concat(order.Take(99)).Select(parcel => parcel.Id[6..]))
        );
    }

    [Fact]
    public void A_full_outbox_sheds_health_then_profiles_then_results_and_says_so()
    {
        using Outbox outbox = Open(mostBytes: 20_000);
        List<string> news = [];
        outbox.Committed += records => news.AddRange(records.OfType<EventRecord>().Select(record => record.Message));
        outbox.Commit([
            .. Enumerable.Range(0, 20).SelectMany(hour => new NodeRecord[] { Made.Health(hour), Made.Profile(hour) }),
        ]);
        for (int hour = 0; hour < 130; hour++)
        {
            outbox.Commit(Made.Result(hour));
            List<Parcel> waiting = Waiting(outbox);
            int Count(Channel channel) => waiting.Count(parcel => parcel.Channel == channel);
            Assert.True(
                (Count(Channel.Profile) == 20 || Count(Channel.Health) == 0)
                    && (Count(Channel.Result) == hour + 1 || Count(Channel.Profile) == 0)
            );
            Assert.InRange(waiting.Sum(parcel => parcel.Json.Length), 0, 20_000);
            Assert.Equal(waiting.Count, outbox.Backlog);
        }

        int Reported(string channel) =>
            news.Sum(message =>
                System.Text.RegularExpressions.Regex.Match(message, $@"(\d+) {channel}") is { Success: true } match
                    ? int.Parse(match.Groups[1].Value, null)
                    : 0
            );
        Assert.Equal((20, 20), (Reported("health"), Reported("profile")));
        Assert.InRange(Reported("result"), 1, 130 - Waiting(outbox).Count(parcel => parcel.Channel == Channel.Result));
        Assert.Contains(Waiting(outbox), parcel => parcel.Id == "tower-result-129");
    }

    [Fact]
    public void While_the_disk_is_full_records_wait_in_memory_and_then_reach_the_disk()
    {
        using (Outbox outbox = Open())
        {
            outbox.WithDisk(database => database.Execute("PRAGMA max_page_count = 1"));
            outbox.Commit([.. Enumerable.Range(0, 200).Select(hour => Made.Result(hour))]);
            Assert.Equal(201, Waiting(outbox).Count);

            outbox.WithDisk(database => database.Execute("PRAGMA max_page_count = 100000"));
            outbox.Commit(Made.Result(200));
        }
        using Outbox reopened = Open();
        Assert.Equal(202, reopened.Backlog);
    }

    [Fact]
    public void A_power_cut_anywhere_in_the_log_leaves_whole_commits_only()
    {
        using Outbox outbox = Open();
        for (int scan = 0; scan < 4; scan++)
            outbox.Commit(Made.Result(scan), Made.Profile(scan), Made.Health(scan));
        byte[] log = ReadShared("outbox.db-wal");
        SortedSet<long> backlogs = [];
        for (int length = log.Length; length >= 0; length -= 2999)
        {
            using var cut = new TempFolder();
            File.WriteAllBytes(cut["outbox.db"], ReadShared("outbox.db"));
            File.WriteAllBytes(cut["outbox.db-wal"], log[..length]);
            using var recovered = new Outbox(cut.Path, new DeliveryOptions());
            backlogs.Add(recovered.Backlog);
        }
        Assert.Equal([0, 3, 6, 9, 12], backlogs);
    }

    [Fact]
    public void A_damaged_outbox_is_kept_aside_and_a_newer_one_is_left_alone()
    {
        _folder.Write("outbox.db", new string('x', 5000));
        using (Outbox outbox = Open())
        {
            outbox.Commit(Made.Result(0));
            Assert.Contains("outbox_damaged", System.Text.Encoding.UTF8.GetString(Waiting(outbox)[1].Json));
            outbox.WithDisk(database => database.Execute("PRAGMA user_version = 3; UPDATE format SET version = 3"));
        }
        Assert.Equal(5000, new FileInfo(_folder["outbox.db.damaged-1"]).Length);
        Assert.Contains("newer snowradar", Assert.Throws<IOException>(() => Open()).Message);
    }

    private static List<Parcel> Waiting(Outbox outbox) => outbox.Read(table => table.Read(0, long.MaxValue, 10_000));

    private Outbox Open(long mostBytes = 1 << 20) =>
        new(_folder.Path, new DeliveryOptions { OutboxBytes = mostBytes }) { Events = Made.Event };

    private byte[] ReadShared(string name)
    {
        using var file = new FileStream(_folder[name], FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray();
    }
}
