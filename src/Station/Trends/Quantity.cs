using System.Text;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>A number that is charted over time: any field that says how it is averaged.</summary>
internal sealed record Quantity(Channel Channel, string Key, Averaging Averaging)
{
    private const string ChainStartKey = "swe_since";

    private readonly Field? _field = Fields.Find(Channel, Key);

    /// <summary>Stored roll-ups name these by their place, so the list never changes.</summary>
    public static IReadOnlyList<Quantity> Placed { get; } =
    [
        .. ((string[])["vv", "hh", "vh", "hv"]).SelectMany<string, Quantity>(polarisation =>
            [
                new(Channel.Result, $"sigma0_{polarisation}_db", Averaging.MeanPower),
                new(Channel.Result, $"sigma0_{polarisation}_low_db", Averaging.Least),
                new(Channel.Result, $"sigma0_{polarisation}_high_db", Averaging.Greatest),
            ]
        ),
        new(Channel.Result, "alpha", Averaging.Mean),
        new(Channel.Result, "zeta_deg", Averaging.MeanAngle),
        new(Channel.Result, "snow_depth_m", Averaging.Mean),
        new(Channel.Result, "snow_density_kg_m3", Averaging.Mean),
        new(Channel.Result, "snow_water_equivalent_mm", Averaging.Mean),
        new(Channel.Profile, "range_m", Averaging.Mean),
        new(Channel.Health, "supply_v", Averaging.Least),
        new(Channel.Health, "enclosure_temperature_c", Averaging.Mean),
        new(Channel.Health, "enclosure_humidity_percent", Averaging.Mean),
        new(Channel.Health, "cpu_temperature_c", Averaging.Mean),
        new(Channel.Health, "disk_free_bytes", Averaging.Least),
        new(Channel.Health, "backlog", Averaging.Greatest),
        new(Channel.Health, "calibration_drift_db", Averaging.Mean),
    ];

    /// <summary>The earliest and latest <c>swe_since</c>, in Unix seconds. Where they differ, gains cannot be averaged.</summary>
    public static IReadOnlyList<Quantity> ChainStarts { get; } =
    [new(Channel.Result, ChainStartKey, Averaging.Least), new(Channel.Result, ChainStartKey, Averaging.Greatest)];

    /// <summary><see cref="Placed"/>, then the other fields, and last <see cref="ChainStarts"/>.</summary>
    public static IReadOnlyList<Quantity> All { get; } =
    [
        .. Placed.Union(
            Fields
                .All.Where(each => each.Averaging != Averaging.None)
                .Select(each => new Quantity(each.Channel, each.Key, each.Averaging))
        ),
        .. ChainStarts,
    ];

    /// <summary>
    /// How stored roll-ups name the others; a key would be twice the size of its tally. It changes with the averaging, so that a
    /// stored sum is never read as a minimum.
    /// </summary>
    public uint Tag { get; } =
        Encoding.UTF8.GetBytes($"{Channel} {Key} {Averaging}").Aggregate(0u, System.Numerics.BitOperations.Crc32C);

    public static int PlaceOf(Field field) => All.Index().First(each => each.Item._field == field).Index;

    public double? Read(NodeRecord record) =>
        (_field!.IntervalOf ?? Key) switch
        {
            ChainStartKey => (record as ResultRecord)?.SweSince?.ToUnixTimeSeconds(),

            // Wet snow reads too dense at nadir, and would spoil the mean of a span.
            SnowHeadline.Water when record.Flags.Contains(Flag.WetSnow) => null,
            _ => _field.NumberIn(record),
        };
}
