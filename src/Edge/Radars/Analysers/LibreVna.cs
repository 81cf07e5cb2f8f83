using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>LibreVNA, through the SCPI server of LibreVNA-GUI. It has no error queue, so everything is read back.</summary>
internal sealed class LibreVna(AnalyserSettings settings, FrequencyGrid grid, TimeProvider time) : IAnalyser
{
    private const int MostCharactersPerPoint = 100;

    // Release 1.4 goes on calling the previous sweep finished for up to 400 ms.
    private static readonly TimeSpan LongestStaleness = TimeSpan.FromMilliseconds(600),
        Poll = TimeSpan.FromMilliseconds(25);

    public string Identity { get; private set; } = "";

    public double? TemperatureC { get; private set; }

    public PanelKeeper Panel { get; } =
        new(
            [
                new(PanelSetting.SweepType, "VNA:SWEEPTYPE?", PanelSetting.IsLinear, "VNA:SWEEPTYPE LIN"),
                new(PanelSetting.Averaging, "VNA:ACQ:AVG?", PanelSetting.Is(1), "VNA:ACQ:AVG 1"),
                new(
                    PanelSetting.Correction,
                    "VNA:CAL:ACTIVE?",
                    reply => reply.Equals("None", StringComparison.OrdinalIgnoreCase) != settings.Correction,
                    settings.Correction ? null : "VNA:CAL:RESET"
                ),
            ],
            AskIfKnownAsync
        );

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        Identity = await wire.QueryAsync("*IDN?", cancellation);
        if (!Identity.StartsWith("LibreVNA", StringComparison.Ordinal))
            throw Replies.Garbled($"it names itself {Wire.Quote(Identity)}");
        if (
            await wire.QueryAsync("DEV:CONN?", cancellation) == "Not connected"
            && await wire.QueryAsync("DEV:CONN\nDEV:CONN?", cancellation) == "Not connected"
        )
            throw new DeviceException(DeviceFault.Disconnected, "LibreVNA-GUI runs, but finds no analyser on USB");

        List<(string Name, string Command, double Value, double Tolerance)> wanted =
        [
            ("the start frequency", "VNA:FREQ:START", grid.StartHz, grid.StepHz / 100),
            ("the stop frequency", "VNA:FREQ:STOP", grid.StopHz, grid.StepHz / 100),
            ("the number of points", "VNA:ACQ:POINTS", grid.Points, 0),
            ("the IF bandwidth", "VNA:ACQ:IFBW", settings.IfBandwidthHz, settings.IfBandwidthHz / 2),
        ];
        if (settings.PowerDbm is { } power)
            wanted.Add(("the power", "VNA:STIM:LVL", power, 0.5));
        wire.Allow(4 * DeviceLink.ReplyTime);
        if (await wire.QueryAsync("DEV:MODE VNA\n*OPC?", cancellation) != "1")
            throw Replies.Garbled("it does not confirm its change of mode");
        string[] commands = ["VNA:SWEEP FREQUENCY", .. wanted.Select(setting => Invariant($"{setting.Command} {setting.Value}"))];
        await wire.WriteAsync(string.Join('\n', commands) + "\n", cancellation);
        foreach ((string name, string command, double value, double tolerance) in wanted)
            Replies.RequireTaken(name, value, Replies.Number(await wire.QueryAsync($"{command}?", cancellation)), tolerance);
        await Panel.SetAsync(wire, cancellation);
    }

    public async Task MeasureAsync(Wire wire, IReadOnlyList<Measurement> wanted, CancellationToken cancellation)
    {
        wire.Allow(settings.SweepAllowance(grid.Points));
        await wire.WriteAsync("VNA:ACQ:SINGLE TRUE\n", cancellation);
        long began = time.GetTimestamp();
        for (bool hasStarted = false; ; await Task.Delay(Poll, time, cancellation))
        {
            bool isFinished = await IsAsync(wire, "VNA:ACQ:FIN?", cancellation);
            hasStarted |= !isFinished || time.GetElapsedTime(began) > LongestStaleness;
            if (hasStarted && isFinished)
                break;
        }

        foreach ((SParameter parameter, Trace trace) in wanted)
        {
            double[] numbers = Replies.Numbers(
                await wire.QueryAsync($"VNA:TRAC:DATA? {parameter}", cancellation, grid.Points * MostCharactersPerPoint),
                3 * grid.Points
            );
            for (int i = 0; i < grid.Points; i++)
            {
                if (Math.Abs(numbers[3 * i] - grid.FrequencyHz(i)) > grid.StepHz / 4)
                    throw Replies.Garbled("a sweep came with other frequencies than were set");
                trace.Put(i, numbers[3 * i + 1], numbers[3 * i + 2]);
            }
        }
        if (await IsAsync(wire, "DEV:STA:UNLO?", cancellation))
            throw Replies.Garbled("its synthesiser lost lock during the sweep");
        if (await IsAsync(wire, "DEV:STA:ADCOVER?", cancellation))
            throw Replies.Refused($"its receiver is overloaded. Lower power_dbm");
        await Panel.RequireUnchangedAsync(wire, cancellation);
        TemperatureC = (await wire.QueryAsync("DEV:INF:TEMP?", cancellation)).Split('/').Max(part => Replies.Number(part));
    }

    /// <summary>A release that lacks a query says nothing, or ERROR. The identity that follows marks the end of either.</summary>
    private static async Task<string?> AskIfKnownAsync(Wire wire, string query, CancellationToken cancellation)
    {
        static bool IsIdentity(string line) => line.StartsWith("LibreVNA", StringComparison.Ordinal);
        string reply = await wire.QueryAsync($"{query}\n*IDN?", cancellation);
        if (!IsIdentity(reply) && !IsIdentity(await wire.ReadLineAsync(cancellation)))
            throw Replies.Garbled($"{query} was answered more than once");
        return IsIdentity(reply) || reply == "ERROR" ? null : reply;
    }

    private static async Task<bool> IsAsync(Wire wire, string query, CancellationToken cancellation) =>
        await wire.QueryAsync(query, cancellation) switch
        {
            "TRUE" => true,
            "FALSE" => false,
            var other => throw Replies.Garbled($"{query} was answered with {Wire.Quote(other)}"),
        };
}
