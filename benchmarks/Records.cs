using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Benchmarks;

/// <summary>What a node with two bands and five angles would commit, with seeded values.</summary>
internal static class Records
{
    public const int ResultsPerScan = 10;

    private const int HealthPerHour = 12;
    private static readonly Random Values = new(1);

    public static IEnumerable<NodeRecord> Results(string node, DateTimeOffset time) =>
        Enumerable
            .Range(0, ResultsPerScan)
            .Select(index => new ResultRecord
            {
                Id = $"{node}-{time.ToUnixTimeSeconds()}-{index}",
                Node = node,
                Time = time,
                Scan = $"{time:yyyyMMddTHHmmss}Z",
                Band = index % 2 == 0 ? "Ku" : "L",
                FreqGhz = 15.5,
                StartGhz = 15.25,
                StopGhz = 15.75,
                IncidenceDeg = 20 + index / 2 * 10,
                Sigma0VvDb = Level(-10),
                Sigma0VhDb = Level(-20),
                Sigma0HvDb = Level(-20),
                Sigma0HhDb = Level(-11),
            });

    public static NodeRecord Profile(string node, DateTimeOffset time) =>
        new ProfileRecord
        {
            Id = $"{node}-{time.ToUnixTimeSeconds()}-profile",
            Node = node,
            Time = time,
            IncidenceDeg = 0,
            Polarisation = "vv",
            StartM = 4,
            StepM = 0.02,
            LevelsDb = [.. Enumerable.Range(0, 200).Select(_ => (float)Math.Round(Level(-30), 1))],
        };

    public static IEnumerable<NodeRecord> Hour(string node, DateTimeOffset time) =>
        Results(node, time)
            .Concat(
                Enumerable
                    .Range(0, HealthPerHour)
                    .Select(index => new HealthRecord
                    {
                        Id = $"{node}-{time.ToUnixTimeSeconds()}-health-{index}",
                        Node = node,
                        Time = time.AddHours((double)index / HealthPerHour),
                        State = "waiting",
                        SupplyV = Level(12),
                    })
            );

    private static double Level(double mean) => Math.Round(mean + Values.NextDouble(), 3);
}
