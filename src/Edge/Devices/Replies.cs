using System.Buffers.Binary;
using System.Globalization;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Devices;

/// <summary>Reading and checking what instruments answer.</summary>
internal static class Replies
{
    // No echo is this strong. It also catches NaN, and SCPI's 9.91E37 for it.
    private const float LargestSample = 1000;

    public static DeviceException Garbled(string what) => new(DeviceFault.Garbled, what);

    public static DeviceException Refused(FormattableString what) => new(DeviceFault.Refused, FormattableString.Invariant(what));

    public static async Task<string> QueryAsync(
        this Wire wire,
        string query,
        CancellationToken cancellation,
        int maxLength = 4096
    )
    {
        await wire.WriteAsync(query + "\n", cancellation);
        return (await wire.ReadLineAsync(cancellation, maxLength)).Trim();
    }

    public static double Number(ReadOnlySpan<char> reply) =>
        double.TryParse(reply, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Garbled($"{Wire.Quote(reply.ToString())} came where a number was expected");

    public static double[] Numbers(string reply, int count)
    {
        string[] parts = reply.Split([',', '[', ']'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return parts.Length == count
            ? Array.ConvertAll(parts, part => Number(part))
            : throw Garbled($"{parts.Length} numbers came where {count} were expected");
    }

    /// <summary>Instruments clamp or round a setting without a word, so each one is read back.</summary>
    public static void RequireTaken(string setting, double wanted, double taken, double tolerance)
    {
        if (Math.Abs(taken - wanted) > tolerance)
            throw Refused(
                $"{setting} was set to {wanted} but reads back as {taken}. Choose a value that the instrument supports"
            );
    }

    /// <summary>Bandwidths come in steps such as 1, 3, 10, so the nearest one will do.</summary>
    public static void RequireBandwidthNear(double wantedHz, double takenHz) =>
        RequireTaken("the IF bandwidth", wantedHz, takenHz, takenHz > wantedHz ? 2.5 * wantedHz : 0.72 * wantedHz);

    public static void Put(this Trace trace, int point, double re, double im)
    {
        if (!(Math.Abs(re) + Math.Abs(im) < LargestSample))
            throw Garbled($"point {point} of the sweep is not a measurement");
        (trace.Re[point], trace.Im[point]) = ((float)re, (float)im);
    }

    public static void PutBigEndian(this Trace trace, ReadOnlySpan<byte> pairs)
    {
        for (int i = 0; i < trace.Length; i++)
            trace.Put(
                i,
                BinaryPrimitives.ReadSingleBigEndian(pairs[(8 * i)..]),
                BinaryPrimitives.ReadSingleBigEndian(pairs[(8 * i + 4)..])
            );
    }

    public static async Task<byte[]> ReadBytesAsync(this Wire wire, int count, CancellationToken cancellation)
    {
        byte[] bytes = new byte[count];
        await wire.ReadExactlyAsync(bytes, cancellation);
        return bytes;
    }

    /// <summary>Skips the line ending that the last reply may have left.</summary>
    public static async Task SkipLineEndsAsync(this Wire wire, CancellationToken cancellation)
    {
        for (int skipped = 0; skipped < 4 && await wire.PeekAsync(cancellation) is (byte)'\r' or (byte)'\n'; skipped++)
            await wire.ReadBytesAsync(1, cancellation);
    }
}
