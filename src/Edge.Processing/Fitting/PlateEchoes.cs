using SnowRadar.Formats.Tables;
using SnowRadar.Physics.Retrievals;

namespace SnowRadar.Edge.Fitting;

/// <summary>Reads a plate's echo against angle, for <see cref="PlateBeamwidth"/>.</summary>
public static class PlateEchoes
{
    // Loggers write such levels where they have none.
    private const double FillDb = 999;

    public static IReadOnlyList<(double AngleDeg, double LevelDb)> Read(string path)
    {
        var table = DataTable.Read(path);
        List<double> angles = table.Degrees(table.RequireColumn("angle_deg", "angle", "deg", "theta"));
        List<double> levels = table.Numbers(table.RequireColumn("level_db", "db"));
        return [.. angles.Zip(levels).Where(echo => Math.Abs(echo.Second) < FillDb)];
    }
}
