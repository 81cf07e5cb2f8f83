using Microsoft.Extensions.Time.Testing;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Tests.Storage;

public sealed class DamagedOutboxTests : IDisposable
{
    private const int PageBytes = 4096;

    // The long profile goes on beyond its page.
    private static readonly NodeRecord[] Backlog =
    [
        .. Enumerable.Range(0, 100).Select(hour => Made.Result(hour)),
        Made.Profile(0) with
        {
            LevelsDb = new float[5000],
        },
    ];

    private readonly TempFolder _folder = new();
    private readonly FakeTimeProvider _time = new();
    private bool _isReadOnly;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void No_flipped_bit_stops_a_start_or_changes_a_record_or_is_reported_twice()
    {
        byte[] sound = Written(Backlog);
        var random = new Random(1);
        const int VersionByte = 63;
        int[] bits =
        [
            .. Enumerable.Range(8 * VersionByte, 8),
            .. Enumerable.Range(0, 20).Select(_ => random.Next(8 * 100)),
            .. Enumerable.Range(0, Mutation.Rounds(50)).Select(_ => random.Next(8 * sound.Length)),
        ];
        int reported = 0;
        foreach (int bit in bits)
        {
            byte[] damaged = [.. sound];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            (int saved, int reports) = Survivors(damaged);
            Assert.True(reports <= 1 && saved >= Backlog.Length - 20 * reports, $"Bit {bit}: {saved} saved, {reports} reports.");
            reported += reports;
        }
        Assert.InRange(reported, 25, int.MaxValue);
    }

    [Fact]
    public void A_flipped_digit_costs_its_own_record_only()
    {
        byte[] damaged = Written(Backlog);
        damaged[damaged.AsSpan().LastIndexOf("\"sigma0_vv_db\":-20"u8) + 16] ^= 1;
        Assert.Equal((Backlog.Length - 1, 1), Survivors(damaged));
    }

    [Fact]
    public void A_zeroed_page_costs_only_the_records_on_it()
    {
        byte[] sound = Written(Backlog);
        for (int start = 0; start < sound.Length; start += PageBytes)
        {
            byte[] damaged = [.. sound];
            damaged.AsSpan(start, PageBytes).Clear();
            int onPage = sound.AsSpan(start, PageBytes).Count("{\"id\":"u8);
            Assert.InRange(Survivors(damaged).Saved, Backlog.Length - Math.Max(1, onPage), Backlog.Length);
        }
        Assert.Equal(3, Directory.GetFiles(_folder.Path, "outbox.db.damaged-*").Count(path => char.IsDigit(path[^1])));
    }

    [Fact]
    public void A_record_that_is_damaged_while_the_node_runs_is_not_sent()
    {
        using Outbox outbox = Open();
        outbox.Commit(Backlog);
        outbox.WithDisk(database =>
            database.Execute("UPDATE outbox SET json = CAST(replace(json, '-20', '-30') AS BLOB) WHERE id = 'tower-result-1'")
        );
        Assert.Equal(Backlog.Select(record => record.Id).Except(["tower-result-1"]), Waiting(outbox).Select(parcel => parcel.Id));
        Assert.InRange(outbox.Station.TakeLoss(), 1, long.MaxValue);
    }

    [Fact]
    public void Damage_to_a_record_that_nobody_reads_is_found_within_a_day()
    {
        using Outbox outbox = Open();
        outbox.Commit(Made.Result(0));
        outbox.WithDisk(database => database.Execute("UPDATE outbox SET scan = 'another'"));
        _time.Advance(TimeSpan.FromDays(1));
        outbox.Commit(Made.Health(0));

        Assert.InRange(outbox.Station.TakeLoss(), 1, long.MaxValue);
    }

    [Fact]
    public async Task A_mended_outbox_remembers_which_commands_have_run()
    {
        var node = new Obedient { TrustedTime = Made.Start };
        Command scan = Command.Create(CommandAction.Scan, Made.Start, TimeSpan.FromHours(1));
        var message = new Incoming(
            "",
            System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(scan, MessageJson.Default.Command),
            false
        );
        using (Outbox outbox = Open())
        {
            await new CommandGate(node, outbox, _time).HandleAsync(message, default);
            outbox.Commit(Made.Result(0));
            outbox.WithDisk(database => database.Execute("UPDATE outbox SET scan = 'another'"));
        }

        using Outbox mended = Open();
        Assert.True((await new CommandGate(node, mended, _time).HandleAsync(message, default)).Ok);
        Assert.InRange(mended.Station.TakeLoss(), 1, long.MaxValue);
        Assert.Single(node.Obeyed);
    }

    [Fact]
    public void A_read_only_disk_still_gives_up_a_backlog_larger_than_the_memory_and_gives_it_once()
    {
        NodeRecord[] season =
        [
            .. Enumerable.Range(0, 500).Select(hour => Made.Result(hour) with { Radar = new string('r', 20_000) }),
        ];
        Written(season);
        _isReadOnly = true;
        List<string> delivered = [];
        using (Outbox outbox = Open())
        {
            outbox.Commit(Made.Health(0));
            Assert.Equal(502, outbox.Backlog);
            while (Waiting(outbox).ConvertAll(parcel => parcel.Id) is [_, ..] ids)
            {
                delivered.AddRange(ids);
                outbox.Settle(ids, []);
            }
            outbox.Commit(Made.Health(1));
            _isReadOnly = false;
            _time.Advance(TimeSpan.FromMinutes(1));
            outbox.Commit(Made.Health(2));
            Assert.NotEmpty(outbox.WithDisk(database => (string)database.Scalar("SELECT file FROM pragma_database_list")));
        }
        Assert.Equal(season.Select(record => record.Id), delivered.Where(id => id.Contains("result")));
        using Outbox reopened = Open();
        Assert.Equal(["tower-health-1", "tower-health-2"], Waiting(reopened).Select(parcel => parcel.Id));
    }

    [Fact]
    public async Task A_park_is_obeyed_on_a_full_disk_and_no_command_runs_twice()
    {
        var node = new Obedient { TrustedTime = Made.Start };
        Incoming[] parks =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(_ => Command.Create(CommandAction.Park, Made.Start, TimeSpan.FromHours(1)))
                .Select(park => new Incoming(
                    "",
                    System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(park, MessageJson.Default.Command),
                    false
                )),
        ];
        async Task AssertObeyedAsync(Outbox outbox, Incoming park) =>
            Assert.True((await new CommandGate(node, outbox, _time).HandleAsync(park, default)).Ok);

        using (Outbox outbox = Open())
        {
            await AssertObeyedAsync(outbox, parks[0]);
            _isReadOnly = true;
            outbox.WithDisk(database => database.Execute("PRAGMA query_only = 1"));
            foreach (Incoming park in parks.Reverse().Concat(parks))
                await AssertObeyedAsync(outbox, park);
            _isReadOnly = false;
        }
        using Outbox reopened = Open();
        await AssertObeyedAsync(reopened, parks[1]);
        Assert.Equal(2, node.Obeyed.Count);
    }

    private static List<Parcel> Waiting(Outbox outbox) => outbox.Read(table => table.Read(0, long.MaxValue, 10_000));

    private Outbox Open() =>
        new(
            new DeliveryOptions { Link = new LinkOptions { Time = _time } },
            _folder["outbox.db"],
            database => database.Execute($"PRAGMA query_only = {_isReadOnly}")
        )
        {
            Events = Made.Event,
        };

    private byte[] Written(NodeRecord[] records)
    {
        using (Outbox outbox = Open())
            outbox.Commit(records);
        return File.ReadAllBytes(_folder["outbox.db"]);
    }

    /// <summary>Starts twice on the file. Every record that is left must be as it was committed.</summary>
    private (int Saved, int Reports) Survivors(byte[] file)
    {
        File.WriteAllBytes(_folder["outbox.db"], file);
        using (Outbox first = Open())
            first.Commit(Made.Health(0));
        using Outbox second = Open();
        second.Commit(Made.Health(1));
        ILookup<Channel, Parcel> waiting = Waiting(second).ToLookup(parcel => parcel.Channel);
        Parcel[] saved = [.. waiting[Channel.Result], .. waiting[Channel.Profile]];
        foreach (Parcel parcel in saved)
            Assert.True(RecordJson.ToBytes(Backlog.Single(record => record.Id == parcel.Id)).AsSpan().SequenceEqual(parcel.Json));
        Assert.Equal(2, waiting[Channel.Health].Count());
        Assert.All(waiting[Channel.Event], parcel => Assert.True(parcel.Json.AsSpan().IndexOf("outbox_damaged"u8) > 0));
        return (saved.Length, waiting[Channel.Event].Count());
    }
}
