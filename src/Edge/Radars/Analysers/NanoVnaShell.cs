using System.Buffers.Binary;
using System.Text.RegularExpressions;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>NanoVNA-H and H4 with the NanoVNA-D firmware: a text shell, with sweeps read in binary.</summary>
internal sealed partial class NanoVnaShell(AnalyserSettings settings, FrequencyGrid grid) : IAnalyser
{
    private const string Prompt = "ch> ";
    private const double HighestHz = 2.7e9,
        WidestBandwidthHz = 4000;

    // Frequency, S11 and S21; without the unit's own calibration, delay and offset; in binary.
    private const int ScanMask = 191;
    private const int PointBytes = 20,
        AutomaticPower = 255;

    private int _mostPoints;
    private int _markers;

    public string Identity { get; private set; } = "";

    /// <summary>
    /// A scan leaves the screen frozen. The sweep is set first, or the unit would go back to frequencies of its own.
    /// </summary>
    public string Farewell => Invariant($"sweep {grid.StartHz:F0} {grid.StopHz:F0}\rresume\r");

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        if (grid.StopHz > HighestHz)
            throw Replies.Refused($"a NanoVNA reaches {HighestHz / 1e9} GHz, not {grid.StopHz / 1e9}");

        // The shell repeats an unknown command, so all that comes before the answer is old.
        string marker = Invariant($"sync{++_markers}");
        wire.Allow(settings.SweepAllowance(401));
        await wire.WriteAsync($"\r{marker}\r", cancellation);
        await wire.ReadUntilAsync($"{marker}?\r\n{Prompt}", cancellation, maxLength: 1 << 16);

        await RunAsync(wire, "pause", cancellation);
        string info = await RunAsync(wire, "info", cancellation);
        Identity = $"{Board().Match(info).Groups[1].Value.Trim()} {await RunAsync(wire, "version", cancellation)}";
        _mostPoints = MostPoints().Match(info) is { Success: true } most ? (int)Replies.Number(most.Groups[1].Value) : 101;
        if (_mostPoints < 3)
            throw Replies.Garbled("the unit's information is damaged");

        // The argument is a divider, not a bandwidth.
        int divider = (int)Math.Clamp(Math.Round(WidestBandwidthHz / settings.IfBandwidthHz) - 1, 0, 511);
        await RunAsync(wire, Invariant($"bandwidth {divider}"), cancellation);
        string bandwidth = await RunAsync(wire, "bandwidth", cancellation);
        Replies.RequireBandwidthNear(settings.IfBandwidthHz, Replies.Number(Bandwidth().Match(bandwidth).Groups[1].Value));

        await RunAsync(wire, Invariant($"power {settings.PowerLevel ?? AutomaticPower}"), cancellation);

        // Look-alike firmware reports the same version but has no scan masks.
        await ScanAsync(wire, 0, 2, [], cancellation);
    }

    public async Task MeasureAsync(Wire wire, IReadOnlyList<Measurement> wanted, CancellationToken cancellation)
    {
        for (int first = 0, count; first < grid.Points; first += count)
        {
            // A segment of one point makes the firmware divide by zero.
            count = grid.Points - first == _mostPoints + 1 ? _mostPoints - 1 : Math.Min(_mostPoints, grid.Points - first);
            await ScanAsync(wire, first, count, wanted, cancellation);
        }
    }

    private static async Task SendAsync(Wire wire, string command, CancellationToken cancellation)
    {
        await wire.WriteAsync(command + "\r", cancellation);
        string echo = await wire.ReadUntilAsync("\r\n", cancellation);
        if (echo != command)
            throw Replies.Garbled($"{Wire.Quote(command)} was echoed as {Wire.Quote(echo)}");
    }

    private static async Task<string> RunAsync(Wire wire, string command, CancellationToken cancellation)
    {
        await SendAsync(wire, command, cancellation);
        return (await wire.ReadUntilAsync(Prompt, cancellation)).Trim();
    }

    private async Task ScanAsync(
        Wire wire,
        int first,
        int count,
        IReadOnlyList<Measurement> wanted,
        CancellationToken cancellation
    )
    {
        wire.Allow(settings.SweepAllowance(count));
        await SendAsync(
            wire,
            Invariant($"scan {grid.FrequencyHz(first):F0} {grid.FrequencyHz(first + count - 1):F0} {count} {ScanMask}"),
            cancellation
        );
        if (await wire.PeekAsync(cancellation) != ScanMask)
        {
            string answer = await wire.ReadUntilAsync(Prompt, cancellation);
            throw Replies.Refused(
                $"a binary scan was answered with {Wire.Quote(answer)}. Install the NanoVNA-D firmware, 1.2 or later"
            );
        }

        // The data may hold the prompt's own bytes, so it is read by length.
        byte[] reply = await wire.ReadBytesAsync(4 + count * PointBytes + Prompt.Length, cancellation);
        if (BinaryPrimitives.ReadInt32LittleEndian(reply) != (ScanMask | count << 16) || !reply.AsSpan().EndsWith("ch> "u8))
            throw Replies.Garbled("a scan came with the wrong length");
        for (int i = 0, at = 4; i < count; i++, at += PointBytes)
        {
            if (Math.Abs(BinaryPrimitives.ReadUInt32LittleEndian(reply.AsSpan(at)) - grid.FrequencyHz(first + i)) > 1)
                throw Replies.Garbled("a scan came with other frequencies than were asked for");
            foreach ((SParameter parameter, Trace trace) in wanted)
            {
                ReadOnlySpan<byte> pair = reply.AsSpan(at + (parameter == SParameter.S11 ? 4 : 12));
                trace.Put(
                    first + i,
                    BinaryPrimitives.ReadSingleLittleEndian(pair),
                    BinaryPrimitives.ReadSingleLittleEndian(pair[4..])
                );
            }
        }
    }

    [GeneratedRegex("Board: ([ -~]{1,40})")]
    private static partial Regex Board();

    [GeneratedRegex(@"\bp:([0-9]{1,4})")]
    private static partial Regex MostPoints();

    [GeneratedRegex(@"\(([0-9]+)Hz\)")]
    private static partial Regex Bandwidth();
}
