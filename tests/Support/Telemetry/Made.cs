using SnowRadar.Telemetry.Messages;

namespace SnowRadar.TestSupport;

/// <summary>Records for tests of delivery and storage. Number n is n hours into the season.</summary>
internal static class Made
{
    public static readonly DateTimeOffset Start = new(2025, 11, 1, 0, 0, 0, TimeSpan.Zero);

    public static ResultRecord Result(int number, string node = "tower") =>
        new()
        {
            Id = $"{node}-result-{number}",
            Node = node,
            Time = Start.AddHours(number),
            Scan = $"scan-{number}",
            Band = "Ku",
            FreqGhz = 15.5,
            StartGhz = 15.25,
            StopGhz = 15.75,
            IncidenceDeg = 40,
            Sigma0VvDb = -10 - number % 2 * 10,
        };

    public static HealthRecord Health(int number, string node = "tower") =>
        new()
        {
            Id = $"{node}-health-{number}",
            Node = node,
            Time = Start.AddHours(number),
            State = "waiting",
            HealthIntervalS = 3600,
            SupplyV = 12.5,
            SupplyLowV = 11.5,
        };

    public static ProfileRecord Profile(int number) =>
        new()
        {
            Id = $"profile-{number}",
            Node = "tower",
            Time = Start.AddHours(number),
            IncidenceDeg = 40,
            Polarisation = "vv",
            StartM = 5,
            StepM = 0.1,
            LevelsDb = [-40, -20, -35],
        };

    public static EventRecord Event(Severity severity, string kind, string message) =>
        new()
        {
            Id = Guid.NewGuid().ToString("N"),
            Node = "tower",
            Time = Start,
            Severity = severity,
            Kind = kind,
            Message = message,
        };
}
