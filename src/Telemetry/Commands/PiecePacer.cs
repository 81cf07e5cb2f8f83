namespace SnowRadar.Telemetry.Commands;

/// <summary>Sizes the pieces of a fetch, so that each passes the link well within its timeout, and the broker at all.</summary>
internal sealed class PiecePacer(TimeSpan timeout)
{
    // The first takes 3 s at 9,600 bit/s. The largest stays under a station's limit for a message, once it is base64.
    private const int FewestBytes = 256,
        FirstBytes = 2 << 10,
        MostBytes = 128 << 10,
        SuccessesBeforeRetry = 100;

    private int _ceiling = MostBytes,
        _successes;

    public int Bytes { get; private set; } = FirstBytes;

    public void Arrived(TimeSpan took)
    {
        // The size that was lost may have been lost to a cut, and not to a limit.
        if (++_successes % SuccessesBeforeRetry == 0)
            _ceiling = Math.Min(2 * _ceiling, MostBytes);
        Bytes = Math.Clamp(
            took < timeout / 5 ? 2 * Bytes
                : took > timeout / 2 ? Bytes / 2
                : Bytes,
            FewestBytes,
            _ceiling
        );
    }

    public void Lost() => (Bytes, _ceiling, _successes) = (Math.Max(FewestBytes, Bytes / 4), Math.Max(FewestBytes, Bytes / 2), 0);
}
