using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>NanoVNA V2 and LiteVNA: registers, and a queue of records from a sweep that never stops.</summary>
internal sealed class NanoVnaV2(AnalyserSettings settings, FrequencyGrid grid) : IAnalyser
{
    private const byte Indicate = 0x0D,
        Read1 = 0x10,
        Read2 = 0x11,
        Read4 = 0x12,
        ReadQueue = 0x18,
        Write1 = 0x20,
        Write2 = 0x21,
        Write4 = 0x22,
        Write8 = 0x23;
    private const byte StartHz = 0x00,
        StepHz = 0x10,
        Points = 0x20,
        RecordsPerPoint = 0x22,
        Queue = 0x30,
        Averages = 0x40,
        PowerLevel = 0x42,
        Variant = 0xF0;

    // Firmware up to 20200619 has only this many registers. Higher addresses wrap, which puts the variant under the queue.
    private const byte OldRegisterCount = 0x40,
        OwnVariant = 2,
        MostPower = 3;
    private const int RecordBytes = 32,
        MostPerRead = 255;

    private static readonly TimeSpan PerPoint = TimeSpan.FromMilliseconds(35);

    private byte _markers;

    public string Identity { get; private set; } = "";

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        // Zeros complete any command that was cut off, and the first read after connecting may go unanswered. Then a
        // marker goes through the step register, which a sweep of one point does not use: all that comes before it is old.
        byte[] marker = [.. "syn"u8, ++_markers],
            resynchronise = [.. new byte[16], Read1, Variant, Write2, Points, 1, 0, Write4, StepHz, .. marker, Read4, StepHz];
        wire.Allow(DeviceLink.ReplyTime + MostPerRead * settings.PointAverages * PerPoint);
        await wire.WriteAsync(resynchronise, cancellation);
        await wire.ReadUntilAsync(Encoding.Latin1.GetString(marker), cancellation, maxLength: 1 << 16);

        await wire.WriteAsync(
            new byte[]
            {
                Indicate,
                Read1,
                Variant,
                Read1,
                Variant + 2,
                Read1,
                Variant + 3,
                Read1,
                Variant + 4,
                Read4,
                StepHz + OldRegisterCount,
            },
            cancellation
        );
        byte[] reply = await wire.ReadBytesAsync(9, cancellation);

        // Where the marker shows a second time, the variant is whatever the last program wrote to empty the queue.
        bool isOld = reply.AsSpan().EndsWith(marker);
        if (
            reply is not [(byte)'2', byte variant, byte hardware, byte major, byte minor, ..]
            || !(isOld || variant == OwnVariant)
        )
            throw Replies.Garbled("it does not answer as a NanoVNA V2 or a LiteVNA does");
        if (major == 0xFF)
            throw Replies.Refused($"it is in its bootloader. Switch it off and on without holding a button");
        bool isLite = (hardware, major, minor) is (2, 2, 2);
        Identity = $"{(isLite ? "LiteVNA" : "NanoVNA V2")}, hardware {hardware}, firmware {major}.{minor}";
        double highestHz =
            isLite ? 6.3e9
            : hardware >= 4 ? 4.4e9
            : 3e9;
        if (grid.StopHz > highestHz)
            throw Replies.Refused($"this {Identity} reaches {highestHz / 1e9} GHz, not {grid.StopHz / 1e9}");

        if (!isOld)
            await SetAveragingAndPowerAsync(wire, cancellation);
        else if (settings.PointAverages > 1 || settings.PowerLevel < MostPower)
            throw Replies.Refused($"its firmware is too old for point_averages and power_level. Update it, or leave them out");

        // The count of points comes last, so that the new start with the old step never transmits outside the band.
        byte[] start = Bytes((long)grid.StartHz),
            step = Bytes((long)grid.StepHz),
            points = Bytes(grid.Points)[..2];
        byte[] commands =
        [
            Write8,
            StartHz,
            .. start,
            Write8,
            StepHz,
            .. step,
            Write2,
            Points,
            .. points,
            Write2,
            RecordsPerPoint,
            1,
            0,
            Read4,
            StartHz,
            Read4,
            StartHz + 4,
            Read4,
            StepHz,
            Read4,
            StepHz + 4,
            Read2,
            Points,
        ];
        await wire.WriteAsync(commands, cancellation);
        byte[] taken = await wire.ReadBytesAsync(18, cancellation);
        Replies.RequireTaken("the number of points", grid.Points, BinaryPrimitives.ReadUInt16LittleEndian(taken.AsSpan(16)), 0);
        if (!taken.AsSpan(0, 16).SequenceEqual([.. start, .. step]))
            throw Replies.Garbled("the frequencies read back differently");
    }

    public async Task MeasureAsync(Wire wire, IReadOnlyList<Measurement> wanted, CancellationToken cancellation)
    {
        // The queue keeps its oldest records, which are from where the antenna was before. The indicator proves that
        // nothing else is on its way.
        wire.Allow(DeviceLink.ReplyTime + grid.Points * settings.PointAverages * PerPoint);
        await wire.WriteAsync(new byte[] { Write1, Queue, OwnVariant, Indicate }, cancellation);
        if (await wire.ReadBytesAsync(1, cancellation) is not [(byte)'2'])
            throw Replies.Garbled("bytes came that were not asked for");

        bool[] seen = new bool[grid.Points];
        int missing = grid.Points,
            budget = 3 * grid.Points;
        while (missing > 0)
        {
            int count = Math.Min(MostPerRead, missing);
            if ((budget -= count) < 0)
                throw Replies.Refused($"some of the {grid.Points} points never come. This firmware may allow only 1024");
            await wire.WriteAsync(new byte[] { ReadQueue, Queue, (byte)count }, cancellation);
            byte[] records = await wire.ReadBytesAsync(count * RecordBytes, cancellation);
            for (int i = 0; i < count; i++)
                missing -= Place(records.AsSpan(i * RecordBytes, RecordBytes), wanted, seen) ? 1 : 0;
        }
    }

    /// <summary>Both stay as they were left on the unit's screen, and neither shows in the data.</summary>
    private async Task SetAveragingAndPowerAsync(Wire wire, CancellationToken cancellation)
    {
        byte averages = (byte)settings.PointAverages,
            level = (byte)(settings.PowerLevel ?? MostPower);
        await wire.WriteAsync(
            new byte[] { Write1, Averages, averages, Write1, PowerLevel, level, Read1, Averages, Read1, PowerLevel },
            cancellation
        );
        byte[] taken = await wire.ReadBytesAsync(2, cancellation);
        Replies.RequireTaken("point_averages", averages, taken[0], 0);
        Replies.RequireTaken("power_level", level, taken[1], 0);
    }

    private static byte[] Bytes(long value)
    {
        byte[] bytes = new byte[8];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, value);
        return bytes;
    }

    private static Complex Wave(ReadOnlySpan<byte> pair) =>
        new(BinaryPrimitives.ReadInt32LittleEndian(pair), BinaryPrimitives.ReadInt32LittleEndian(pair[4..]));

    /// <summary>A read begins anywhere in the sweep and wraps around, so records are placed by their index.</summary>
    /// <returns>Whether the point was new.</returns>
    private static bool Place(ReadOnlySpan<byte> record, IReadOnlyList<Measurement> wanted, bool[] seen)
    {
        int sum = 0x46,
            index = BinaryPrimitives.ReadUInt16LittleEndian(record[24..]);
        foreach (byte value in record[..^1])
            sum = (sum ^ (sum << 1 | 1) ^ value) & 0xFF;
        if (sum != record[^1] || index >= seen.Length)
            throw Replies.Garbled("a record's checksum or index is wrong");
        if (seen[index])
            return false;

        for (int i = 0; i < wanted.Count; i++)
        {
            Complex ratio = Wave(record[(wanted[i].Parameter == SParameter.S11 ? 8 : 16)..]) / Wave(record);
            wanted[i].Trace.Put(index, ratio.Real, ratio.Imaginary);
        }
        return seen[index] = true;
    }
}
