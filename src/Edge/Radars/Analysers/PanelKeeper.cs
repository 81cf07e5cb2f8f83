using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Radars.Analysers;

/// <param name="IsRight">Judges the reply to the query.</param>
/// <param name="Command">Puts it right. Null if only a person can.</param>
internal sealed record PanelSetting(string Name, string Query, Func<string, bool> IsRight, string? Command)
{
    public const string SweepType = "the sweep type",
        Averaging = "the averaging",
        Correction = "the correction";

    public static Func<string, bool> Is(double wanted) => reply => Replies.Number(reply) == wanted;

    public static bool IsLinear(string reply) => reply.StartsWith("LIN", StringComparison.OrdinalIgnoreCase);
}

/// <summary>Looks after what can be left on from an analyser's front panel, and would spoil every sweep without an error.</summary>
/// <param name="ask">Gives null if the instrument does not know the query, and so has no such setting.</param>
internal sealed class PanelKeeper(IReadOnlyList<PanelSetting> settings, Func<Wire, string, CancellationToken, Task<string?>> ask)
{
    /// <summary>Told when the instrument's own correction had to be switched, which changes the radar's gain.</summary>
    public Action CorrectionChanged { get; set; } = () => { };

    public async Task SetAsync(Wire wire, CancellationToken cancellation)
    {
        foreach (PanelSetting setting in settings)
        {
            if (await IsRightAsync(wire, setting, cancellation))
                continue;
            if (setting.Command is not null)
                await wire.WriteAsync(setting.Command + "\n", cancellation);
            if (!await IsRightAsync(wire, setting, cancellation))
                throw Replies.Refused($"{setting.Name} does not read back as it should be. Set it at the instrument");
            if (setting.Name == PanelSetting.Correction)
                CorrectionChanged();
        }
    }

    /// <summary>Call after a sweep.</summary>
    public async Task RequireUnchangedAsync(Wire wire, CancellationToken cancellation)
    {
        foreach (PanelSetting setting in settings)
        {
            if (!await IsRightAsync(wire, setting, cancellation))
                throw Replies.Garbled($"{setting.Name} was changed by someone else");
        }
    }

    private async Task<bool> IsRightAsync(Wire wire, PanelSetting setting, CancellationToken cancellation) =>
        await ask(wire, setting.Query, cancellation) is not { } reply || setting.IsRight(reply);
}
