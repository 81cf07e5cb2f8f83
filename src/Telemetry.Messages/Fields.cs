using System.Text.Json.Serialization.Metadata;

namespace SnowRadar.Telemetry.Messages;

/// <summary>Every key of every record, in the order of its JSON. Each entry stands on the record's property.</summary>
public static class Fields
{
    private static readonly string[] Polarisations = ["vv", "hh", "vh", "hv"];

    public static IReadOnlyList<Field> OfResults { get; } = Read(Channel.Result);

    public static IReadOnlyList<Field> OfProfiles { get; } = Read(Channel.Profile);

    public static IReadOnlyList<Field> OfEvents { get; } = Read(Channel.Event);

    public static IReadOnlyList<Field> OfHealth { get; } = Read(Channel.Health);

    public static IReadOnlyList<Field> All { get; } = [.. OfResults, .. OfProfiles, .. OfEvents, .. OfHealth];

    /// <returns>Null for a key that this version does not know, such as one from a newer node.</returns>
    public static Field? Find(Channel channel, string key) =>
        All.FirstOrDefault(field => field.Channel == channel && field.Key == key);

    private static Field[] Read(Channel channel)
    {
        JsonPropertyInfo[] properties = [.. RecordJson.TypeOn(channel).Properties.Where(property => !property.IsExtensionData)];
        Dictionary<string, FieldAttribute?> entries = properties.ToDictionary(
            property => property.Name,
            property =>
                property.AttributeProvider?.GetCustomAttributes(typeof(FieldAttribute), false).SingleOrDefault() as FieldAttribute
        );
        return [.. properties.Select(property => Describe(channel, property, entries)).OfType<Field>()];
    }

    private static Field? Describe(Channel channel, JsonPropertyInfo property, Dictionary<string, FieldAttribute?> entries)
    {
        string[] words = property.Name.Split('_');
        string? polarisation = words.FirstOrDefault(Polarisations.Contains);
        if (EntryOf(words) is { } entry)
            return new Field(channel, property, entry, polarisation) { LowKey = End("low"), HighKey = End("high") };

        string[] estimate = [.. words.Where(word => word is not ("low" or "high"))];
        if (EntryOf(estimate) is not { } ofEstimate)
            return null;
        bool isLow = words.Contains("low");
        return new Field(channel, property, ofEstimate, polarisation)
        {
            IntervalOf = string.Join('_', estimate),
            Description = $"The {(isLow ? "lower" : "upper")} end of the 90% interval of {string.Join('_', estimate)}.",
            Averaging =
                ofEstimate.Averaging == Averaging.None ? Averaging.None
                : isLow ? Averaging.Least
                : Averaging.Greatest,
            CfName = null,
            IsHeadline = false,
            Metric = null,
        };

        FieldAttribute? EntryOf(string[] key) =>
            entries.GetValueOrDefault(string.Join('_', key))
            ?? entries.GetValueOrDefault(string.Join('_', key.Select(word => word == polarisation ? "vv" : word)));

        string? End(string side) =>
            entries
                .Where(other => other.Value is null)
                .Select(other => other.Key)
                .FirstOrDefault(key => key != property.Name && key.Split('_').Where(word => word != side).SequenceEqual(words));
    }
}
