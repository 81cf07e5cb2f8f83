using System.Text.Json.Nodes;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>
/// Describes a node as one device for Home Assistant's MQTT discovery. Every sensor reads the <c>latest</c> topic.
/// </summary>
internal static class HomeAssistant
{
    private static readonly Field[] HealthSensors = [.. Fields.OfHealth.Where(field => field.IsHeadline)];

    public static string Describe(string node, IReadOnlyList<ResultSensor> sensors, TimeSpan staleAfter)
    {
        var components = new JsonObject();
        foreach (Field field in HealthSensors)
            Add(
                field.Key,
                char.ToUpperInvariant(field.Name[0]) + field.Name[1..],
                field,
                $"value_json.health.get('{field.Key}')"
            );
        foreach ((string id, string band, double incidenceDeg, string key, _) in sensors)
        {
            // Only the key, which is plain letters and digits, goes into a template. The user's band name stays text.
            Field field = Fields.Find(Channel.Result, key)!;
            Add(
                $"{id}_{key}",
                FormattableString.Invariant($"{band} {incidenceDeg}° {field.Name} {field.Polarisation}").TrimEnd(),
                field,
                $"value_json.results.get('{id}', {{}}).get('{key}')"
            );
        }
        AddSnow();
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

        // These are announced whether or not they have a value yet, so that none comes and goes with the weather.
        void AddSnow()
        {
            static string Reading(string key) => $"value_json.get('snow', {{}}).get('{key}', {{}})";
            foreach (Field field in SnowHeadline.Amounts)
                Add(
                    field.Key,
                    char.ToUpperInvariant(field.Name[0]) + field.Name[1..],
                    field,
                    $"{Reading(field.Key)}.get('value')"
                );
            components[SnowHeadline.Wet] = new JsonObject
            {
                ["platform"] = "binary_sensor",
                ["unique_id"] = $"snowradar_{node}_{SnowHeadline.Wet}",
                ["name"] = "Snow",
                ["device_class"] = "moisture",
                ["value_template"] = $"{{{{ {{1: 'ON', 0: 'OFF'}}.get({Reading(SnowHeadline.Wet)}.get('value')) }}}}",
                ["expire_after"] = (long)staleAfter.TotalSeconds,
            };

            // The attributes give each value's time, interval, look and doubts.
            foreach (string key in SnowHeadline.Amounts.Select(field => field.Key).Append(SnowHeadline.Wet))
            {
                components[key]!["json_attributes_topic"] = Topics.Of(node, Channel.Latest);
                components[key]!["json_attributes_template"] = $"{{{{ {Reading(key)} | tojson }}}}";
            }
        }

        void Add(string id, string name, Field field, string value)
        {
            var sensor = new JsonObject
            {
                ["platform"] = "sensor",
                ["unique_id"] = $"snowradar_{node}_{id}",
                ["name"] = name,
                ["value_template"] = $"{{{{ {value} }}}}",
                ["expire_after"] = (long)staleAfter.TotalSeconds,
            };
            if (field.Unit.Length > 0)
                (sensor["unit_of_measurement"], sensor["state_class"]) = (field.Unit, "measurement");
            if (DeviceClassOf(field.Unit) is { } kind)
                sensor["device_class"] = kind;
            components[id] = sensor;
        }
    }

    private static string? DeviceClassOf(string unit) =>
        unit switch
        {
            "V" => "voltage",
            "°C" => "temperature",
            "m" => "distance",
            _ => null,
        };
}
