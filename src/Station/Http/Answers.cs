using System.Text.Json.Serialization;
using SnowRadar.Station.Storage;
using SnowRadar.Station.Trends;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Http;

// In each page, Next is the value of "after" that gives the next one. It is absent on the last.
internal sealed record ResultPage(List<ResultRecord> Results, string? Next);

internal sealed record ProfilePage(List<ProfileRecord> Profiles, string? Next);

internal sealed record EventPage(List<EventRecord> Events, string? Next);

internal sealed record HealthPage(List<HealthRecord> Health, string? Next);

/// <param name="Time">The station's clock, by which everything is aged.</param>
/// <param name="SetAside">How many messages have ever been kept out of the data.</param>
/// <param name="Alerts">The station's own.</param>
internal sealed record Fleet(
    DateTimeOffset Time,
    bool BrokerConnected,
    long SetAside,
    List<NodeStatus> Nodes,
    List<Alert> Alerts
);

internal sealed record SeriesList(List<Series> Series);

internal sealed record CommandList(List<CommandStatus> Commands);

internal sealed record SetAsideList(List<SetAsideMessage> Messages);

// A misspelt key would otherwise turn a stare into a whole scan.
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record CommandRequest(
    CommandAction Action,
    double? IntervalS = null,
    string? Cron = null,
    double? IncidenceDeg = null,
    int? Spots = null,
    string? Settings = null
);

internal sealed record Problem(string Error);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    Converters = [
        typeof(UtcTimeConverter),
        typeof(SnakeCaseEnumConverter<Severity>),
        typeof(SnakeCaseEnumConverter<CommandAction>),
    ]
)]
[JsonSerializable(typeof(ResultPage))]
[JsonSerializable(typeof(ProfilePage))]
[JsonSerializable(typeof(EventPage))]
[JsonSerializable(typeof(HealthPage))]
[JsonSerializable(typeof(Fleet))]
[JsonSerializable(typeof(NodePlan))]
[JsonSerializable(typeof(SeriesList))]
[JsonSerializable(typeof(CommandList))]
[JsonSerializable(typeof(SetAsideList))]
[JsonSerializable(typeof(CommandRequest))]
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(TrendTable))]
[JsonSerializable(typeof(Echogram))]
[JsonSerializable(typeof(IReadOnlyList<ChartedField>))]
[JsonSerializable(typeof(IReadOnlyDictionary<string, string>))]
internal sealed partial class StationJson : JsonSerializerContext;
