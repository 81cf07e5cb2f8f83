using SnowRadar.Edge.Archive;
using SnowRadar.Simulation.Disks;
using static SnowRadar.Edge.Processing.Tests.Archive.SampleLooks;

namespace SnowRadar.Edge.Processing.Tests.Archive;

public class ArchiveWriterTests
{
    private readonly MemoryDisk _disk = new();
    private readonly List<string> _dropped = [],
        _warnings = [];

    [Fact]
    public void Looks_come_back_whole_from_a_real_disk_across_a_restart()
    {
        using var folder = new TempFolder();
        foreach (int[] run in new[] { new[] { 0, 1 }, [2] })
        {
            var writer = new ArchiveWriter(folder["archive"], new(KeepFreeBytes: 0), RealDisk.Instance, _dropped.Add);
            foreach (int number in run)
                writer.Append(Look(number));
            Assert.Equal(new DirectoryInfo(folder["archive"]).GetFiles().Sum(file => file.Length), writer.Bytes);
        }

        var reader = new ArchiveReader(folder["archive"], RealDisk.Instance, Assert.Fail);
        Assert.Equal([0, 1, 2], Numbers(reader.Read()));
        Assert.All(reader.Read(), AssertIntact);
        Assert.Equal([1], Numbers(reader.Read(stamp => stamp.Scan == "scan-1")));
        Assert.Single(reader.Read().Select(look => look.Calibration).Distinct());
    }

    [Fact]
    public void Looks_after_the_files_were_moved_away_stand_alone_under_a_new_name()
    {
        using var folder = new TempFolder();
        var writer = new ArchiveWriter(folder["archive"], new(KeepFreeBytes: 0), RealDisk.Instance, Assert.Fail);
        writer.Append(Look(0));
        Directory.Move(folder["archive"], folder["moved"]);

        writer.Append(Look(1));

        AssertIntact(Assert.Single(new ArchiveReader(folder["archive"], RealDisk.Instance, Assert.Fail).Read()));
        FileInfo file = Assert.Single(new DirectoryInfo(folder["archive"]).GetFiles());
        Assert.Equal(("00000002.sraw", writer.Bytes), (file.Name, file.Length));
    }

    [Fact]
    public void A_power_cut_at_any_byte_loses_only_the_look_being_written()
    {
        ArchiveWriter whole = Writer();
        long[] ends =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(number =>
                {
                    whole.Append(Look(number));
                    return whole.Bytes;
                }),
        ];

        for (long cut = 0; cut <= ends[^1]; cut++)
        {
            var disk = new MemoryDisk { BytesUntilPowerCut = cut };
            var writer = new ArchiveWriter("archive", new(), disk, Assert.Fail);
            int[] committed = [.. Enumerable.Range(0, 2).TakeWhile(n => Record.Exception(() => writer.Append(Look(n))) is null)];
            Assert.Equal(ends.Count(end => end <= cut), committed.Length);

            disk.BytesUntilPowerCut = null;
            var reader = new ArchiveReader("archive", disk, warning => Assert.Contains("unfinished", warning));
            Assert.Equal(committed, Numbers(reader.Read()));
            new ArchiveWriter("archive", new(), disk, Assert.Fail).Append(Look(9));
            List<ArchivedLook> read = [.. reader.Read()];
            Assert.Equal([.. committed, 9], Numbers(read));
            read.ForEach(AssertIntact);
        }
    }

    [Fact]
    public void A_disk_that_fills_in_mid_write_costs_only_the_look_that_was_refused()
    {
        ArchiveWriter writer = Writer(new(KeepFreeBytes: 0));
        writer.Append(Look(0));
        _disk.CapacityBytes = writer.Bytes + 200;
        Assert.Throws<IOException>(() => writer.Append(Look(1)));
        _disk.CapacityBytes = 1_000_000;
        writer.Append(Look(2));

        Assert.Equal([0, 2], Numbers(Read()));
        Assert.All(Read(), AssertIntact);
        Assert.Equal(_disk.List("archive").Sum(file => file.Bytes), writer.Bytes);
    }

    [Fact]
    public void The_quota_drops_the_oldest_looks_and_accounts_for_each()
    {
        _disk.Replace("archive/notes.txt", "not raw data"u8);
        ArchiveWriter writer = Writer(new(QuotaBytes: 60_000));
        for (int number = 0; number < 200; number++)
        {
            writer.Append(Look(number));
            Assert.InRange(writer.Bytes, Math.Min(number * 600, 52_000), 60_000);
        }

        int[] kept = Numbers(Read());
        Assert.Equal(Enumerable.Range(200 - kept.Length, kept.Length), kept);
        Assert.All(Read(), AssertIntact);
        Assert.Contains("quota of 0.06 MB", _dropped[0]);
        Assert.Contains("from scan scan-0 ", _dropped[0]);
        Assert.EndsWith($"to scan scan-{kept[0] - 1}.", _dropped[^1]);
        Assert.Contains(_disk.List("archive"), file => file.Path.EndsWith("notes.txt", StringComparison.Ordinal));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_disk_filled_by_something_else_does_not_eat_the_season()
    {
        ArchiveWriter writer = Writer(new(QuotaBytes: 100_000));
        for (int number = 0; number < 60; number++)
            writer.Append(Look(number));
        _disk.IsFull = true;
        for (int number = 60; number < 200; number++)
            Assert.Throws<IOException>(() => writer.Append(Look(number)));

        Assert.Contains("disk is nearly full", Assert.Single(_dropped));
        Assert.InRange(Read().Count, 50, 59);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1000)]
    public void A_program_that_takes_all_the_room_that_is_freed_does_not_get_the_season(int looksBetweenRestarts)
    {
        var settings = new ArchiveSettings(QuotaBytes: 200_000, KeepFreeBytes: 20_000);
        ArchiveWriter writer = Writer(settings);
        for (int number = 0; number < 100; number++)
            writer.Append(Look(number));
        _disk.CapacityBytes = writer.Bytes + 30_000;

        for (int number = 100; number < 300; number++)
        {
            _disk.CapacityBytes -= Math.Min(1500, _disk.FreeBytes("archive"));
            writer = number % looksBetweenRestarts == 0 ? Writer(settings) : writer;
            Record.Exception(() => writer.Append(Look(number)));
        }

        Assert.InRange(Read().Count, 80, 200);
    }

    [Theory]
    [InlineData(3, 0.5)]
    [InlineData(12, 3)]
    public void A_low_disk_takes_nothing_from_an_archive_of_few_files_or_one_smaller_than_the_free_room(
        int files,
        double freeShare
    )
    {
        for (int number = 0; number < files; number++)
            Writer().Append(Look(number));
        ArchiveWriter writer = Writer(new(KeepFreeBytes: 1_000_000));
        _disk.CapacityBytes = (long)((1 + freeShare) * writer.Bytes);

        writer.Append(Look(files));

        Assert.Equal(Enumerable.Range(0, files + 1), Numbers(Read()));
    }

    [Fact]
    public void An_archive_that_fills_the_disk_itself_turns_over_and_keeps_the_room_free()
    {
        _disk.CapacityBytes = 100_000;
        ArchiveWriter writer = Writer(new(QuotaBytes: 160_000, KeepFreeBytes: 20_000));
        for (int number = 0; number < 400; number++)
        {
            writer.Append(Look(number));
            Assert.InRange(_disk.FreeBytes("archive"), 18_000, number < 150 ? 100_000 : 33_000);
        }

        Assert.Equal(399, Numbers(Read())[^1]);
    }

    [Fact]
    public void A_look_larger_than_the_quota_is_refused_before_anything_is_dropped()
    {
        Writer().Append(Look(0));
        Assert.Contains("quota_mb", Assert.Throws<IOException>(() => Writer(new(QuotaBytes: 500)).Append(Look(1))).Message);
        Assert.Equal([0], Numbers(Read()));
    }

    [Fact]
    public void What_looks_share_is_written_once_and_nothing_is_written_twice()
    {
        ArchiveWriter writer = Writer();
        for (int number = 0; number < 20; number++)
            writer.Append(Look(number));

        using var file = new StreamReader(_disk.OpenRead(Assert.Single(_disk.List("archive")).Path));
        Assert.Equal(1, file.ReadToEnd().AsSpan().Count("height_m"));
        Assert.Equal(writer.Bytes, _disk.BytesWritten);
    }

    private ArchiveWriter Writer(ArchiveSettings settings = null) => new("archive", settings ?? new(), _disk, _dropped.Add);

    private List<ArchivedLook> Read() => [.. new ArchiveReader("archive", _disk, _warnings.Add).Read()];
}
