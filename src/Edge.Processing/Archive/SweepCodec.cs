using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using SnowRadar.Dsp.Sweeps;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SnowRadar.Edge.Archive;

/// <summary>Sweeps as bytes, bit for bit and in the layout that they have in memory, so reading them is a copy.</summary>
internal static class SweepCodec
{
    private const int HeadBytes = 24;

    public static ReadOnlySpan<byte> Encode(IReadOnlyList<Sweep> sweeps)
    {
        long bytes = sweeps.Sum(sweep => SizeOf(sweep.Grid.Points, sweep.Channels));
        if (bytes > RecordHeader.MaxBodyBytes)
            throw new IOException($"{bytes:N0} bytes of sweeps are too many for one record.");

        var output = new ArrayBufferWriter<byte>((int)Math.Max(bytes, 1));
        Span<byte> head = stackalloc byte[HeadBytes];
        foreach (Sweep sweep in sweeps)
        {
            WriteDoubleLittleEndian(head, sweep.Grid.StartHz);
            WriteDoubleLittleEndian(head[8..], sweep.Grid.StepHz);
            WriteInt32LittleEndian(head[16..], sweep.Grid.Points);
            WriteInt32LittleEndian(head[20..], (int)sweep.Channels);
            output.Write(head);
            for (Polarisation p = Polarisation.Vv; p <= Polarisation.Hh; p++)
            {
                if (!sweep.Has(p))
                    continue;
                output.Write(MemoryMarshal.AsBytes(sweep[p].Re.AsSpan()));
                output.Write(MemoryMarshal.AsBytes(sweep[p].Im.AsSpan()));
            }
        }
        return output.WrittenSpan;
    }

    /// <exception cref="InvalidDataException">The bytes are not whole sweeps.</exception>
    public static List<Sweep> Decode(ReadOnlySpan<byte> bytes, SpareSweeps? spares = null)
    {
        List<Sweep> sweeps = [];
        while (!bytes.IsEmpty)
        {
            (FrequencyGrid grid, Channels channels) = ReadHead(bytes);
            Sweep sweep = spares?.Take(grid, channels) ?? new Sweep(grid, channels);
            bytes = bytes[HeadBytes..];
            for (Polarisation p = Polarisation.Vv; p <= Polarisation.Hh; p++)
            {
                if (!sweep.Has(p))
                    continue;
                Take(ref bytes, sweep[p].Re);
                Take(ref bytes, sweep[p].Im);
            }
            sweeps.Add(sweep);
        }
        return sweeps;
    }

    private static long SizeOf(int points, Channels channels) =>
        HeadBytes + 2L * sizeof(float) * points * BitOperations.PopCount((uint)channels);

    private static (FrequencyGrid, Channels) ReadHead(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeadBytes)
            throw new InvalidDataException("a sweep is cut short");
        double startHz = ReadDoubleLittleEndian(bytes),
            stepHz = ReadDoubleLittleEndian(bytes[8..]);
        int points = ReadInt32LittleEndian(bytes[16..]);
        var channels = (Channels)ReadInt32LittleEndian(bytes[20..]);
        if (!(startHz >= 0 && stepHz > 0 && double.IsFinite(startHz + stepHz * points)) || points < 2)
            throw new InvalidDataException("a sweep has impossible frequencies");
        if (channels is <= Channels.None or > Channels.All)
            throw new InvalidDataException("a sweep has impossible channels");
        if (SizeOf(points, channels) > bytes.Length)
            throw new InvalidDataException("a sweep is cut short");
        return (new FrequencyGrid(startHz, stepHz, points), channels);
    }

    private static void Take(ref ReadOnlySpan<byte> bytes, float[] samples)
    {
        Span<byte> target = MemoryMarshal.AsBytes(samples.AsSpan());
        bytes[..target.Length].CopyTo(target);
        bytes = bytes[target.Length..];
    }
}
