using SnowRadar.Edge.Results;
using SnowRadar.Formats;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Fitting;

/// <summary>The snow that the two echoes of a nadir look show.</summary>
/// <param name="Result">The look's first, which says where and when it was taken.</param>
public sealed record NadirLook(ResultRecord Result, NadirSnow Snow)
{
    /// <exception cref="InputException">The source has no such look.</exception>
    public static IReadOnlyList<NadirLook> AllIn(ResultSource source)
    {
        List<NadirLook> looks =
        [
            .. source
                .Process((look, radar) => radar.RetrieveNadirSnow() is { } snow ? new NadirLook(look.Results[0], snow) : null)
                .OfType<NadirLook>(),
        ];
        return looks.Count > 0
            ? looks
            : throw new InputException("no look is at nadir and shows the top and the foot of the snow as separate echoes.");
    }
}
