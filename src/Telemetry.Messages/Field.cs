using System.Text.Json.Serialization.Metadata;

namespace SnowRadar.Telemetry.Messages;

/// <summary>What one key of a record means.</summary>
public sealed record Field
{
    private readonly JsonPropertyInfo _property;

    internal Field(Channel channel, JsonPropertyInfo property, FieldAttribute entry, string? polarisation)
    {
        (Channel, _property, Polarisation) = (channel, property, polarisation);
        (Unit, Description, CfName, Averaging) = (entry.Unit, entry.Description, entry.CfName, entry.Averaging);
        (Name, IsHeadline, Metric) = (entry.Name ?? Key, entry.IsHeadline, entry.Metric);
    }

    /// <summary>The kind of record that has the key.</summary>
    public Channel Channel { get; }

    /// <summary>As in JSON and CSV.</summary>
    public string Key => _property.Name;

    /// <summary>As people write it, such as <c>kg/m³</c>. Empty if there is none.</summary>
    public string Unit { get; }

    public string Description { get; internal init; }

    /// <summary>A word or two for a chart or a sensor, without the polarisation.</summary>
    public string Name { get; }

    /// <summary>The standard name in the CF conventions, where they have one.</summary>
    public string? CfName { get; internal init; }

    /// <summary>A field that is averaged is kept in the station's trends, and charted.</summary>
    public Averaging Averaging { get; internal init; }

    /// <summary>For a field that comes once for each polarisation.</summary>
    public string? Polarisation { get; }

    /// <summary>The keys of the ends of the field's 90% interval, if it has one.</summary>
    public string? LowKey { get; internal init; }
    public string? HighKey { get; internal init; }

    /// <summary>For an end of an interval, the key whose interval it is.</summary>
    public string? IntervalOf { get; internal init; }

    /// <summary>Whether it is in the <c>latest</c> message, and a sensor in Home Assistant.</summary>
    internal bool IsHeadline { get; init; }

    /// <summary>For health: the Prometheus gauge's name, after <c>snowradar_node_</c>.</summary>
    internal string? Metric { get; init; }

    /// <summary>The type of a value that is present.</summary>
    public Type ValueType => Nullable.GetUnderlyingType(_property.PropertyType) ?? _property.PropertyType;

    /// <returns>Null if the record is of another kind, or has no single number under this key.</returns>
    public double? NumberIn(NodeRecord record) =>
        (record.GetType() == RecordJson.TypeOn(Channel).Type ? _property.Get!(record) : null) switch
        {
            double number => number,
            long number => number,
            int number => number,
            _ => null,
        };
}
