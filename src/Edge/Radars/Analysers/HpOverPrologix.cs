using System.Buffers.Binary;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>HP 8720 and 8753, in HP's mnemonics, through a Prologix GPIB adapter.</summary>
internal sealed class HpOverPrologix(AnalyserSettings settings, FrequencyGrid grid) : IAnalyser
{
    // The adapter gives up a read after at most 3 s, so a longer sweep needs the read repeated.
    private static readonly TimeSpan AdapterPatience = TimeSpan.FromSeconds(3.5),
        Quiet = TimeSpan.FromMilliseconds(200);

    public string Identity { get; private set; } = "";

    public PanelKeeper Panel { get; } =
        new(
            [
                new(PanelSetting.SweepType, "LINFREQ?;", PanelSetting.Is(1), "LINFREQ;"),
                new(PanelSetting.Averaging, "AVERO?;", PanelSetting.Is(0), "AVEROOFF;"),
                new(
                    PanelSetting.Correction,
                    "CORR?;",
                    PanelSetting.Is(settings.Correction ? 1 : 0),
                    settings.Correction ? "CORRON;" : "CORROFF;"
                ),
            ],
            async (wire, query, cancellation) => await AskAsync(wire, query, cancellation)
        );

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        await wire.WriteAsync(
            Invariant(
                $"\n++mode 1\n++auto 0\n++eoi 1\n++eos 3\n++eot_enable 0\n++read_tmo_ms 3000\n++addr {settings.GpibAddress}\n++clr\n"
            ),
            cancellation
        );
        await wire.DrainAsync(Quiet, cancellation);
        Identity = await AskAsync(wire, "OUTPIDEN;", cancellation);
        if (Identity.Count(',') < 2)
            throw Replies.Garbled($"it names itself {Wire.Quote(Identity)}");

        List<(string Name, string Command, double Value, double Tolerance)> wanted =
        [
            ("the start frequency", "STAR", grid.StartHz, grid.StepHz / 100),
            ("the stop frequency", "STOP", grid.StopHz, grid.StepHz / 100),
            ("the number of points", "POIN", grid.Points, 0),
        ];
        if (settings.PowerDbm is { } power)
            wanted.Add(("the power", "POWE", power, 0.5));

        // Plain decimals, since the adapter would swallow the plus of an exponent.
        wire.Allow(4 * DeviceLink.ReplyTime);
        string values = string.Concat(wanted.Select(setting => Invariant($"{setting.Command} {setting.Value:0.###};")));
        await wire.WriteAsync(Invariant($"HOLD;LINFREQ;{values}IFBW {settings.IfBandwidthHz:0};FORM2;\n"), cancellation);
        foreach ((string name, string command, double value, double tolerance) in wanted)
            Replies.RequireTaken(name, value, Replies.Number(await AskAsync(wire, $"{command}?;", cancellation)), tolerance);
        Replies.RequireBandwidthNear(settings.IfBandwidthHz, Replies.Number(await AskAsync(wire, "IFBW?;", cancellation)));
        await Panel.SetAsync(wire, cancellation);
    }

    public async Task MeasureAsync(Wire wire, IReadOnlyList<Measurement> wanted, CancellationToken cancellation)
    {
        foreach ((SParameter parameter, Trace trace) in wanted)
        {
            wire.Allow(settings.SweepAllowance(grid.Points));
            string done = await AskAsync(wire, $"{parameter};OPC?;SING;", cancellation);
            if (done != "1")
                throw Replies.Garbled($"{Wire.Quote(done)} came where the sweep's end was expected");

            await RequestAsync(wire, "OUTPDATA;", cancellation);
            await wire.SkipLineEndsAsync(cancellation);
            byte[] header = await wire.ReadBytesAsync(4, cancellation);
            if (!header.AsSpan().StartsWith("#A"u8) || BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(2)) != 8 * trace.Length)
                throw Replies.Garbled("a block of data has the wrong header");
            trace.PutBigEndian(await wire.ReadBytesAsync(8 * trace.Length, cancellation));
        }
        if (Math.Abs(Replies.Number(await AskAsync(wire, "STOP?;", cancellation)) - grid.StopHz) > grid.StepHz / 100)
            throw Replies.Garbled("its frequencies were changed by someone else");
        await Panel.RequireUnchangedAsync(wire, cancellation);
    }

    private static async Task<string> AskAsync(Wire wire, string query, CancellationToken cancellation)
    {
        await RequestAsync(wire, query, cancellation);
        return (await wire.ReadLineAsync(cancellation)).Trim();
    }

    private static async Task RequestAsync(Wire wire, string query, CancellationToken cancellation)
    {
        await wire.WriteAsync($"{query}\n++read eoi\n", cancellation);
        while (!await wire.WaitForInputAsync(AdapterPatience, cancellation) && wire.Remaining > TimeSpan.Zero)
            await wire.WriteAsync("++read eoi\n", cancellation);
    }
}
