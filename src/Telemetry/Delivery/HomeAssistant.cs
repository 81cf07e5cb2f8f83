using System.Text.Json.Nodes;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>
/// Describes a node as one device for Home Assistant's MQTT discovery. Every sensor reads the <c>latest</c> topic.
/// </summary>
internal static class HomeAssistant
{
    private static readonly (string Key, string Name, string? Unit, string? Class)[] HealthSensors =
    [
        ("state", "State", null, null),
        ("supply_v", "Supply", "V", "voltage"),
        ("enclosure_temperature_c", "Enclosure", "°C", "temperature"),
        ("backlog", "Backlog", "records", null),
        ("calibration_drift_db", "Calibration drift", "dB", null),
    ];

    private static readonly (string Key, string Name, string Unit, string? Class)[] ResultSensors =
    [
        ("sigma0_vv_db", "σ⁰ vv", "dB", null),
        ("sigma0_hh_db", "σ⁰ hh", "dB", null),
        ("sigma0_vh_db", "σ⁰ vh", "dB", null),
        ("sigma0_hv_db", "σ⁰ hv", "dB", null),
        ("snow_depth_m", "snow depth", "m", "distance"),
        ("snow_water_equivalent_mm", "water equivalent", "mm", null),
    ];

    public static string Describe(string node, IReadOnlyList<(string Key, ResultRecord Result)> series, TimeSpan staleAfter)
    {
        var components = new JsonObject();
        foreach ((string key, string name, string? unit, string? kind) in HealthSensors)
            Add(key, name, unit, kind, $"value_json.health.get('{key}')");
        foreach ((string id, ResultRecord result) in series)
        {
            // Only the key, which is plain letters and digits, goes into a template. The user's band name stays text.
            JsonObject row = MessageJson.ToRow(result);
            foreach (
                (string key, string name, string unit, string? kind) in ResultSensors.Where(sensor => row.ContainsKey(sensor.Key))
            )
                Add(
                    $"{id}_{key}",
                    FormattableString.Invariant($"{result.Band} {result.IncidenceDeg}° {name}"),
                    unit,
                    kind,
                    $"value_json.results.get('{id}', {{}}).get('{key}')"
                );
        }
        return new JsonObject
        {
            ["device"] = new JsonObject
            {
                ["identifiers"] = $"snowradar_{node}",
                ["name"] = $"SnowRadar {node}",
                ["model"] = "SnowRadar node",
            },
            ["origin"] = new JsonObject { ["name"] = "snowradar" },
            ["state_topic"] = Topics.Of(node, Channel.Latest),
            ["availability_topic"] = Topics.Of(node, Channel.Status),
            ["components"] = components,
        }.ToJsonString();

        void Add(string id, string name, string? unit, string? kind, string value)
        {
            var sensor = new JsonObject
            {
                ["platform"] = "sensor",
                ["unique_id"] = $"snowradar_{node}_{id}",
                ["name"] = name,
                ["value_template"] = $"{{{{ {value} }}}}",
                ["expire_after"] = (long)staleAfter.TotalSeconds,
            };
            if (unit is not null)
                (sensor["unit_of_measurement"], sensor["state_class"]) = (unit, "measurement");
            if (kind is not null)
                sensor["device_class"] = kind;
            components[id] = sensor;
        }
    }
}
