using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Receiving;

/// <summary>Splits an acknowledgement, since hundreds of ids in one message may be more than a broker passes.</summary>
internal static class AckParts
{
    private const int FrameBytes = 64,
        BytesAroundId = 3;

    /// <returns>At least one part, and at least one id in each if there are any.</returns>
    public static IEnumerable<Ack> Of(Ack whole, int mostBytes)
    {
        IReadOnlyList<string> refused = whole.Refused ?? [];
        int longest = whole.Stored.Concat(refused).Select(id => id.Length).DefaultIfEmpty().Max(),
            mostIds = Math.Max(1, (mostBytes - FrameBytes) / (longest + BytesAroundId));
        return whole.Stored.Count + refused.Count <= mostIds
            ? [whole]
            :
            [
                .. refused.Chunk(mostIds).Select(ids => whole with { Stored = [], Refused = ids }),
                .. whole.Stored.Chunk(mostIds).Select(ids => whole with { Stored = ids, Refused = null }),
            ];
    }
}
