using Microsoft.Extensions.Time.Testing;
using SnowRadar.Telemetry.Delivery;

namespace SnowRadar.Telemetry.Tests.Delivery;

public class SensorListTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void A_mangled_list_of_sensors_still_announces_the_newest_and_only_plain_keys()
    {
        using var folder = new TempFolder();
        (string path, var time) = (folder["home-assistant.json"], new FakeTimeProvider(Made.Start));
        new SensorList(path, time).With([("ku_30", Made.Result(1))]);
        byte[] whole = File.ReadAllBytes(path);
        for (int round = 0; round < Mutation.Rounds(400); round++)
        {
            File.WriteAllBytes(path, _random.Mutate(whole));

            IReadOnlyList<ResultSensor> sensors = new SensorList(path, time).With([("ku_40", Made.Result(2))]);

            Assert.Contains(sensors, sensor => sensor is { Series: "ku_40", Field: "sigma0_vv_db" });
            Assert.All(sensors, sensor => Assert.Matches("^[A-Za-z0-9_]*$", sensor.Series + sensor.Field));
        }
    }
}
