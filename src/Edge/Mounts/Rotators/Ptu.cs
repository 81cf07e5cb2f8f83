using SnowRadar.Edge.Devices;
using static System.FormattableString;

namespace SnowRadar.Edge.Mounts.Rotators;

/// <summary>FLIR (Directed Perception) pan-tilt units, which count in steps of a size that differs by axis and model.</summary>
internal sealed class Ptu(MountSettings settings) : IRotatorProtocol
{
    private const double ArcSecondsPerDeg = 3600;

    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(200),
        HomingTime = TimeSpan.FromMinutes(2);

    private double _tiltStepsPerDeg,
        _panStepsPerDeg;
    private bool _isHomed;

    public string Name => "pan-tilt unit";

    public string Stop => "\nH\n";

    public async Task PrepareAsync(Wire wire, CancellationToken cancellation)
    {
        // Echo off, terse replies, position control, and the unit's own limits on.
        await wire.WriteAsync(Stop + "ED\nFT\nCI\nLE\n", cancellation);
        await wire.DrainAsync(Quiet, cancellation);
        _tiltStepsPerDeg = await ResolutionAsync(wire, "TR", cancellation);
        _panStepsPerDeg = await ResolutionAsync(wire, "PR", cancellation);
    }

    /// <summary>
    /// The unit finds its own end stops, through all of its travel. Its marks of "!T" and "!P" on the way are no errors.
    /// </summary>
    public async Task HomeAsync(Wire wire, CancellationToken cancellation)
    {
        if (_isHomed)
            return;
        wire.Allow(HomingTime);
        await wire.WriteAsync("R\n", cancellation);
        await wire.ReadUntilAsync("*", cancellation);
        _isHomed = true;
    }

    public async Task GoAsync(Wire wire, double tiltDeg, double azimuthDeg, CancellationToken cancellation)
    {
        await AskAsync(wire, Invariant($"TP{settings.Tilt.ToSteps(tiltDeg, _tiltStepsPerDeg)}"), cancellation);
        if (settings.Azimuth is { } pan)
            await AskAsync(wire, Invariant($"PP{pan.ToSteps(azimuthDeg, _panStepsPerDeg)}"), cancellation);
    }

    public async Task<(double TiltDeg, double AzimuthDeg)> LocateAsync(Wire wire, CancellationToken cancellation) =>
        (
            Replies.Number(await AskAsync(wire, "TP", cancellation)) / _tiltStepsPerDeg,
            Replies.Number(await AskAsync(wire, "PP", cancellation)) / _panStepsPerDeg
        );

    /// <summary>A damaged digit here would put every angle out, unseen, so it is asked twice.</summary>
    private async Task<double> ResolutionAsync(Wire wire, string query, CancellationToken cancellation)
    {
        double arcSeconds = Replies.Number(await AskAsync(wire, query, cancellation));
        return arcSeconds is > 1 and < 1000 && arcSeconds == Replies.Number(await AskAsync(wire, query, cancellation))
            ? ArcSecondsPerDeg / arcSeconds
            : throw Replies.Garbled("its step size reads wrongly");
    }

    private async Task<string> AskAsync(Wire wire, string command, CancellationToken cancellation)
    {
        string reply = await wire.QueryAsync(command, cancellation);
        if (reply.StartsWith('*'))
            return reply[1..].Trim();
        if (reply.StartsWith("! ", StringComparison.Ordinal))
            throw Replies.Refused($"it refused {command} with {Wire.Quote(reply)}. Check offset_deg and sign");

        // Unasked, "!T" or "!P" says that an axis hit its end stop, so its count is wrong.
        if (reply.StartsWith('!'))
            _isHomed = false;
        throw Replies.Garbled($"it answered {Wire.Quote(reply)}");
    }
}
