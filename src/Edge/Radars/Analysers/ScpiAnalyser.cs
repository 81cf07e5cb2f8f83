using System.Text;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>Keysight and Copper Mountain analysers. One trigger measures all parameters, so they see the same snow.</summary>
internal sealed class ScpiAnalyser(
    AnalyserSettings settings,
    FrequencyGrid grid,
    IReadOnlyList<SParameter> parameters,
    ScpiDialect dialect
) : IAnalyser
{
    private const int MostCharactersPerNumber = 32;

    private static readonly TimeSpan LongestModeSwitch = TimeSpan.FromMinutes(1);

    public string Identity { get; private set; } = "";

    public PanelKeeper Panel { get; } =
        new(
            [.. dialect.Panel(settings.Correction)],
            dialect.IsPanelOptional
                ? AskIfKnownAsync
                : async (wire, query, cancellation) => await wire.QueryAsync(query, cancellation)
        );

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        Identity = await wire.QueryAsync("*IDN?", cancellation);
        if (Identity.Count(',') < 2)
            throw Replies.Garbled($"it names itself {Wire.Quote(Identity)}");

        if (dialect.Mode is { } mode)
        {
            wire.Allow(LongestModeSwitch);
            await RunToItsEndAsync(wire, [mode], cancellation);
        }
        wire.Allow(4 * DeviceLink.ReplyTime);
        await wire.WriteAsync(string.Join('\n', ["*CLS", .. dialect.Hold]) + "\n", cancellation);
        await RequireNoErrorAsync(wire, cancellation);

        // Before the frequencies, whose limits depend on the type of sweep.
        await Panel.SetAsync(wire, cancellation);

        List<(string Name, string Command, double Value, double Tolerance)> wanted =
        [
            ("the start frequency", $"{dialect.Sense}:FREQ:STAR", grid.StartHz, grid.StepHz / 100),
            ("the stop frequency", $"{dialect.Sense}:FREQ:STOP", grid.StopHz, grid.StepHz / 100),
            ("the number of points", $"{dialect.Sense}:SWE:POIN", grid.Points, 0),
        ];
        if (settings.PowerDbm is { } power)
            wanted.Add(("the power", "SOUR:POW", power, 0.1));
        string[] commands =
        [
            .. wanted.Select(setting => Invariant($"{setting.Command} {setting.Value}")),
            Invariant($"{dialect.Sense}:BWID {settings.IfBandwidthHz}"),
            ScpiDialect.Fill([dialect.Traces], parameters.Count),
            .. parameters.Select((parameter, index) => ScpiDialect.Fill(dialect.Define, index + 1, parameter)),
        ];
        wire.Allow(4 * DeviceLink.ReplyTime);
        await wire.WriteAsync(string.Join('\n', commands) + "\n", cancellation);
        await RequireNoErrorAsync(wire, cancellation);
        foreach ((string name, string command, double value, double tolerance) in wanted)
            Replies.RequireTaken(name, value, Replies.Number(await wire.QueryAsync($"{command}?", cancellation)), tolerance);
        Replies.RequireBandwidthNear(
            settings.IfBandwidthHz,
            Replies.Number(await wire.QueryAsync($"{dialect.Sense}:BWID?", cancellation))
        );
    }

    public async Task MeasureAsync(Wire wire, IReadOnlyList<Measurement> wanted, CancellationToken cancellation)
    {
        wire.Allow(settings.SweepAllowance(grid.Points));
        await RunToItsEndAsync(wire, dialect.Sweep, cancellation);
        foreach ((SParameter parameter, Trace trace) in wanted)
        {
            await wire.WriteAsync(
                ScpiDialect.Fill(dialect.Fetch, parameters.Index().First(each => each.Item == parameter).Index + 1) + "\n",
                cancellation
            );
            await ReadTraceAsync(wire, trace, cancellation);
        }

        // A trigger that was ignored leaves the last sweep's data, and shows only here. So does a preset from the front panel.
        await RequireNoErrorAsync(wire, cancellation);
        if (
            Math.Abs(Replies.Number(await wire.QueryAsync($"{dialect.Sense}:FREQ:STOP?", cancellation)) - grid.StopHz)
            > grid.StepHz / 100
        )
            throw Replies.Garbled("its frequencies were changed by someone else");
        await Panel.RequireUnchangedAsync(wire, cancellation);
    }

    /// <summary>An unknown query gets no reply, so the first line to come is then its error, with a comma after the code.</summary>
    private static async Task<string?> AskIfKnownAsync(Wire wire, string query, CancellationToken cancellation)
    {
        string reply = await wire.QueryAsync($"{query}\nSYST:ERR?", cancellation);
        if (reply.Contains(','))
            return null;
        await wire.ReadLineAsync(cancellation);
        return reply;
    }

    private static async Task RunToItsEndAsync(Wire wire, string[] commands, CancellationToken cancellation)
    {
        string done = await wire.QueryAsync(string.Join('\n', [.. commands, "*OPC?"]), cancellation);
        if (done is not ("1" or "+1"))
            throw Replies.Garbled($"{Wire.Quote(done)} came where the end of {commands[^1]} was expected");
    }

    private static async Task RequireNoErrorAsync(Wire wire, CancellationToken cancellation)
    {
        string error = await wire.QueryAsync("SYST:ERR?", cancellation);
        if (Replies.Number(error.Split(',')[0]) != 0)
            throw Replies.Refused($"it reports the error {Wire.Quote(error)}. Check that the driver matches the model");
    }

    private static async Task ReadTraceAsync(Wire wire, Trace trace, CancellationToken cancellation)
    {
        await wire.SkipLineEndsAsync(cancellation);
        if (await wire.PeekAsync(cancellation) != '#')
        {
            double[] numbers = Replies.Numbers(
                await wire.ReadLineAsync(cancellation, 2 * trace.Length * MostCharactersPerNumber),
                2 * trace.Length
            );
            for (int i = 0; i < trace.Length; i++)
                trace.Put(i, numbers[2 * i], numbers[2 * i + 1]);
            return;
        }

        // A block holds line feeds of its own and may lack a closing one, so it is read by length.
        int digits = (await wire.ReadBytesAsync(2, cancellation))[1] - '0';
        if (
            digits is < 1 or > 9
            || Replies.Number(Encoding.Latin1.GetString(await wire.ReadBytesAsync(digits, cancellation))) != 8 * trace.Length
        )
            throw Replies.Garbled("a block of data has the wrong length");
        trace.PutBigEndian(await wire.ReadBytesAsync(8 * trace.Length, cancellation));
    }
}
