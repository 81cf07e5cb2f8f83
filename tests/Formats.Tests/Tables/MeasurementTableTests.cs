using SnowRadar.Formats.Tables;

namespace SnowRadar.Formats.Tests.Tables;

public class MeasurementTableTests
{
    private const string SnowCourse = "date,Snow depth (cm),SWE (mm)\n2026-01-05,61,142\n2026-01-19,-9999,188\n";

    public static TheoryData<string> Ways => [.. Saved.Ways];

    [Theory, MemberData(nameof(Ways))]
    public void Each_number_keeps_its_column_and_its_day_and_a_fill_value_is_none(string way)
    {
        using var folder = new TempFolder();

        IReadOnlyList<Measurement> read = MeasurementTable.Read(folder.As(way, "course.csv", SnowCourse), new TableOptions());

        Assert.Equal(
            [("snow_depth_cm", 5, 61.0), ("swe_mm", 5, 142.0), ("swe_mm", 19, 188.0)],
            read.Select(each => (each.Key, each.Time.Day, each.Value))
        );
    }

    [Theory]
    [InlineData(SnowCourse)]
    [InlineData("# Times are UTC-7\nyear;doy;hour;depth_m\n2026;5;12;0,61\n2026;19;6;0,8\n")]
    [InlineData("time (days since 2025-12-31),zone,depth_m\n5.5,MST,0.61\n19.25,America/Denver,0.8\n")]
    public void Damage_never_crashes_the_reader(string table) =>
        Saved.Fuzz(
            "course.csv",
            table,
            path => Assert.All(MeasurementTable.Read(path, new TableOptions()), each => Assert.True(double.IsFinite(each.Value))),
            rounds: 400
        );
}
