using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts.Rotators;

/// <summary>A rotator's registration. Its settings, its driver and what <c>init</c> writes for it follow from this.</summary>
/// <param name="UsualLink">Where it is likely to be found.</param>
/// <param name="TiltOffsetDeg">The incidence at which it reads 0, as it is usually mounted.</param>
/// <param name="AzimuthOffsetDeg">The same for the azimuth.</param>
internal sealed record RotatorKind(
    Func<MountSettings, IRotatorProtocol> Create,
    LinkSettings UsualLink,
    int TiltOffsetDeg = 0,
    int AzimuthOffsetDeg = -180
)
{
    public const int UsualBaud = 9600;

    private static readonly SerialLink Serial = new("/dev/snowradar-mount", UsualBaud);

    /// <summary>For an address that names none; 0 if it must name one.</summary>
    public int TcpPort => (UsualLink as TcpLink)?.Port ?? 0;

    /// <returns>Null for a mount whose motors are on GPIO.</returns>
    public static RotatorKind? Of(MountDriver driver) =>
        driver switch
        {
            MountDriver.Fixed or MountDriver.Stepper or MountDriver.Actuator => null,
            MountDriver.Gs232 => new(settings => new Gs232(settings), Serial),
            MountDriver.Ptu => new(settings => new Ptu(settings), Serial, TiltOffsetDeg: 90, AzimuthOffsetDeg: 0),
            MountDriver.Rotctld => new(_ => new Rotctld(), new TcpLink("127.0.0.1", 4533)),
            _ => throw new ArgumentOutOfRangeException(nameof(driver), driver, "This mount is not registered."),
        };
}
