using System.Buffers;
using System.Buffers.Binary;
using SnowRadar.Edge.Archive;
using SnowRadar.Formats;
using SnowRadar.Simulation.Disks;
using static SnowRadar.Edge.Processing.Tests.Archive.SampleLooks;

namespace SnowRadar.Edge.Processing.Tests.Archive;

public class ArchiveReaderTests
{
    private const string FirstFile = "archive/00000001.sraw";

    private readonly List<string> _warnings = [];

    [Fact]
    public void The_checksum_is_the_standard_CRC_32C() => Assert.Equal(0xE3069283, Crc32C.Of("123456789"u8));

    [Fact]
    public void An_archive_written_by_version_1_opens_whole()
    {
        string folder = Repository.PathOf("tests/Edge.Processing.Tests/Archive/Samples/version-1");
        List<ArchivedLook> looks = [.. new ArchiveReader(folder, RealDisk.Instance, Assert.Fail).Read()];

        Assert.Equal([0, 1, 2, 3], Numbers(looks));
        looks.ForEach(AssertIntact);
    }

    [Fact]
    public void A_flipped_bit_in_any_byte_is_reported_and_never_read_as_data()
    {
        (byte[] bytes, long[] ends) = ThreeLooks();
        for (int at = 0; at < ends[1]; at++)
        {
            byte[] damaged = [.. bytes];
            damaged[at] ^= (byte)(1 << (at % 8));
            List<ArchivedLook> read = Read(damaged);

            Assert.NotEmpty(_warnings);
            read.ForEach(AssertSweepsIntact);
            Assert.All(read.Where(look => look is { Calibration: not null, Settings: not null }), AssertIntact);
            if (at >= ends[0])
                Assert.Equal([0, 2], Numbers(read));
        }
    }

    [Fact]
    public void Looks_beyond_a_long_stretch_of_rubbish_are_found()
    {
        (byte[] bytes, long[] ends) = ThreeLooks();
        for (int rubbish = 65_500; rubbish < 65_545; rubbish++)
        {
            Assert.Equal([0, 1, 2], Numbers(Read([.. bytes[..(int)ends[0]], .. new byte[rubbish], .. bytes[(int)ends[0]..]])));
            Assert.Equal($"00000001.sraw, byte {ends[0]}: skipped {rubbish:N0} damaged bytes.", Assert.Single(_warnings)[8..]);
        }
    }

    [Fact]
    public void A_newer_version_is_refused_by_name()
    {
        byte[] bytes = ThreeLooks().Bytes;
        bytes[4] = 2;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(24), Crc32C.Of(bytes.AsSpan(0, 24)));

        Assert.Contains("format version 2", Assert.Throws<InputException>(() => Read(bytes)).Message);
    }

    [Fact]
    public void Mangled_records_under_right_checksums_are_read_or_skipped_without_a_crash()
    {
        byte[] bytes = ThreeLooks().Bytes;
        var random = new Random(20251101);
        int skipped = 0;
        for (int round = 0; round < 2000; round++)
        {
            var output = new ArrayBufferWriter<byte>();
            bool kindChanged = false;
            for (int at = 0; RecordHeader.Read(bytes.AsSpan(at), "") is { } header; at += (int)header.RecordBytes)
            {
                byte[] label = bytes[(at + RecordHeader.Size)..][..header.LabelBytes];
                byte[] body = bytes[(at + RecordHeader.Size + header.LabelBytes)..][..header.BodyBytes];
                RecordKind kind = random.Next(40) == 0 ? (RecordKind)random.Next(6) : header.Kind;
                kindChanged |= kind != header.Kind;
                RecordHeader.Write(output, kind, Mangle(label, random), Mangle(body, random));
            }
            int read = Read(output.WrittenSpan.ToArray()).Count;
            Assert.True(read == 3 || _warnings.Count > 0 || kindChanged, $"Round {round} lost looks without a word.");
            skipped += 3 - read;
        }
        Assert.InRange(skipped, 500, 5500);
    }

    [Fact]
    public void A_bundle_comes_back_whole_or_is_refused()
    {
        byte[] bytes = SweepBundle.Encode("label"u8, [Sweep(1), Sweep(2)]);
        var (label, sweeps) = SweepBundle.Decode(bytes, "bundle");
        Assert.Equal("label"u8, label);
        Assert.Equal(Describe([Sweep(1), Sweep(2)]), Describe(sweeps));

        for (int at = 0; at < bytes.Length; at++)
        {
            byte[] damaged = [.. bytes];
            damaged[at] ^= 4;
            Assert.Throws<InputException>(() => SweepBundle.Decode(damaged, "bundle"));
            Assert.Throws<InputException>(() => SweepBundle.Decode(bytes.AsSpan(0, at), "bundle"));
        }
    }

    private static byte[] Mangle(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length);
        return random.Next(24) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            2 => [.. bytes[..at], 0xFF, 0xFF, 0xFF, 0x7F, .. bytes[Math.Min(at + 4, bytes.Length)..]],
            3 => [.. bytes[..at], .. bytes[random.Next(bytes.Length)..]],
            _ => bytes,
        };
    }

    private static (byte[] Bytes, long[] Ends) ThreeLooks()
    {
        var encoder = new LookEncoder();
        byte[][] looks = [.. Enumerable.Range(0, 3).Select(number => encoder.Encode(Look(number)).ToArray())];
        return ([.. looks.SelectMany(look => look)], [looks[0].Length, looks[0].Length + looks[1].Length]);
    }

    private List<ArchivedLook> Read(byte[] file)
    {
        var disk = new MemoryDisk();
        disk.Replace(FirstFile, file);
        _warnings.Clear();
        return [.. new ArchiveReader("archive", disk, _warnings.Add).Read()];
    }
}
