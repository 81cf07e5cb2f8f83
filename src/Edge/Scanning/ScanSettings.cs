using SnowRadar.Dsp.Backscatter;
using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Mounts;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Scanning;

/// <summary>One look: a sweep at each of some spots, spread evenly between two azimuths if the mount can turn.</summary>
public sealed record LookPlan(double IncidenceDeg, int Spots, double? FromAzimuthDeg = null, double? ToAzimuthDeg = null)
{
    public Pointing Spot(int index) =>
        new(
            IncidenceDeg,
            index == Spots - 1 ? ToAzimuthDeg : FromAzimuthDeg + (ToAzimuthDeg - FromAzimuthDeg) * index / (Spots - 1)
        );
}

/// <summary>A view that is swept before a scan whenever the last sweep of it is too old.</summary>
public sealed record ChoreSettings(Pointing Pointing, TimeSpan Every);

/// <summary>The <c>[scan]</c> table.</summary>
public sealed record ScanSettings(IReadOnlyList<LookPlan> Looks)
{
    /// <summary>Before each further spot, for a truck to move on.</summary>
    public TimeSpan SpotPause { get; init; }

    public bool SwitchOffBetweenScans { get; init; }

    public ChoreSettings? Sky { get; init; }

    /// <summary>A fixed reflector, for radars that have no loop.</summary>
    public ChoreSettings? Reference { get; init; }

    internal static ScanSettings Read(SettingsTable table, MountSettings mount)
    {
        var usual = new LookPlan(0, 8);
        usual = ReadSpots(table, usual);
        List<LookPlan> looks =
        [
            .. ReadLooks(table, usual, mount),
            .. table.Tables("look").SelectMany(look => ReadLooks(look, ReadSpots(look, usual), mount)),
        ];
        var scan = new ScanSettings(
            looks.Count > 0 ? looks : throw table.Error("[scan] needs incidence_deg, such as [20, 30, 40].")
        )
        {
            SpotPause = table.Duration("spot_pause", TimeSpan.Zero, TimeSpan.FromMinutes(5), TimeSpan.Zero),
            SwitchOffBetweenScans = table.Boolean("switch_off", false),
            Sky = ReadChore(table.Table("sky"), mount),
            Reference = ReadChore(table.Table("reference"), mount),
        };
        if (scan.Sky?.Pointing.IncidenceDeg <= 90)
            throw table.Table("sky").Error("incidence_deg", "the sky is above the horizon, at an incidence_deg over 90.");
        return scan.Sky is null && looks.Exists(look => look.Spots < 2)
            ? throw table.Error("spots", "a look with one spot needs [scan.sky], or feed-through cannot be told from snow.")
            : scan;
    }

    private static LookPlan ReadSpots(SettingsTable table, LookPlan usual)
    {
        usual = usual with { Spots = table.WholeNumber("spots", 1, Campaign.MostSpots, fallback: usual.Spots) };
        return table.Numbers("azimuth_deg", -360, 450, "degrees") switch
        {
            [] => usual,
            [var only] => usual with { FromAzimuthDeg = only, ToAzimuthDeg = only },
            [var from, var to] => usual with { FromAzimuthDeg = from, ToAzimuthDeg = to },
            _ => throw table.Error("azimuth_deg", "azimuth_deg must be one angle, or the first and the last as in [-30, 30]."),
        };
    }

    private static IEnumerable<LookPlan> ReadLooks(SettingsTable table, LookPlan spots, MountSettings mount)
    {
        foreach (double incidenceDeg in table.Numbers("incidence_deg", 0, LookSweeps.MostIncidenceDeg, "degrees (0 is nadir)"))
        {
            mount.Require(new Pointing(incidenceDeg, spots.FromAzimuthDeg), table);
            mount.Require(new Pointing(incidenceDeg, spots.ToAzimuthDeg), table);
            yield return spots with
            {
                IncidenceDeg = incidenceDeg,
            };
        }
    }

    private static ChoreSettings? ReadChore(SettingsTable table, MountSettings mount) =>
        mount.ReadPointing(table) is { } pointing
            ? new ChoreSettings(pointing, table.Duration("every", TimeSpan.Zero, TimeSpan.FromDays(30), TimeSpan.Zero))
            : null;
}
