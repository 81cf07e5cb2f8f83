using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Analysers;

/// <summary>Whatever is connected to an emulated analyser's ports.</summary>
public interface IPortSignal
{
    /// <summary>Fills <paramref name="trace"/> with one S-parameter as it is at this moment. Ports count from 1.</summary>
    void Measure(int receivePort, int transmitPort, FrequencyGrid grid, Trace trace);
}

internal static class PortSignal
{
    /// <param name="parameter">Such as "S21".</param>
    public static Trace Sweep(this IPortSignal signal, string parameter, double startHz, double stopHz, int points)
    {
        var trace = new Trace(points);
        signal.Measure(
            parameter[1] - '0',
            parameter[2] - '0',
            new FrequencyGrid(startHz, Math.Max(1e-3, (stopHz - startHz) / Math.Max(1, points - 1)), Math.Max(2, points)),
            trace
        );
        return trace;
    }

    /// <summary>Real and imaginary parts in turn.</summary>
    public static IEnumerable<float> Pairs(this Trace trace) => trace.Re.SelectMany((re, i) => new[] { re, trace.Im[i] });

    public static byte[] ToBytes(this Trace trace, bool bigEndian, bool doubles = false)
    {
        int size = doubles ? 8 : 4;
        byte[] bytes = new byte[2 * size * trace.Length];
        for (int i = 0; i < 2 * trace.Length; i++)
        {
            Span<byte> slot = bytes.AsSpan(i * size, size);
            float value = (i % 2 == 0 ? trace.Re : trace.Im)[i / 2];
            _ = doubles ? BitConverter.TryWriteBytes(slot, (double)value) : BitConverter.TryWriteBytes(slot, value);
            if (bigEndian)
                slot.Reverse();
        }
        return bytes;
    }
}
