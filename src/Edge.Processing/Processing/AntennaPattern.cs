using SnowRadar.Dsp.Antennas;
using SnowRadar.Formats.Settings;
using SnowRadar.Formats.Tables;

namespace SnowRadar.Edge.Processing;

/// <summary>A measured pattern, from a file or from the settings, as rows of frequency, angle from 0 and gain.</summary>
internal static class AntennaPattern
{
    private const double LeastFallDb = 10;

    public static double[][] Read(SettingsTable table)
    {
        string key = table.Has("pattern") ? "pattern" : "pattern_file";
        IEnumerable<double[]> rows =
            key == "pattern" ? table.NumberRows(key, 3) : ReadFile(DataTable.Read(table.ExistingFile(key)));
        List<double[]> pattern = [];
        foreach (IGrouping<double, double[]> cut in rows.GroupBy(row => row[0]).OrderBy(cut => cut.Key))
        {
            if (cut.Key is < 0 or > 1000 || cut.Any(row => Math.Abs(row[1]) > 360 || Math.Abs(row[2]) > 300))
                throw table.Error(key, "frequencies must be in GHz, angles in degrees and gains in dB.");
            List<double[]> folded = Fold(cut);
            if (folded.Count < 3 || folded[0][1] != 0)
                throw table.Error(key, "each frequency needs 3 or more angles, one of them 0 (boresight).");
            if (folded.Max(row => row[2]) > folded[0][2] + 1)
                throw table.Error(key, "the gain must be highest at the angle 0 (boresight).");
            if (folded.Min(row => row[2]) > folded[0][2] - LeastFallDb)
                throw table.Error(key, "the pattern must reach at least 10 dB below boresight. Is the gain in dB?");
            pattern.AddRange(folded);
        }
        return pattern.Count > 0 ? [.. pattern] : throw table.Error(key, "the pattern has no rows.");
    }

    public static MeasuredBeam Create(IReadOnlyList<double[]> pattern)
    {
        IGrouping<double, double[]>[] cuts = [.. pattern.GroupBy(row => row[0])];
        double[][] Column(int index) => [.. cuts.Select(cut => cut.Select(row => row[index]).ToArray())];
        return new MeasuredBeam([.. cuts.Select(cut => cut.Key * 1e9)], Column(1), Column(2));
    }

    /// <summary>The two sides of a cut, and the cuts in two planes, are averaged in two-way power.</summary>
    private static List<double[]> Fold(IGrouping<double, double[]> cut) =>
        [
            .. cut.GroupBy(row => Math.Abs(Math.IEEERemainder(row[1], 360)))
                .OrderBy(ring => ring.Key)
                .Select(ring =>
                    new[]
                    {
                        cut.Key,
                        ring.Key,
                        ring.Count() == 1 ? ring.First()[2] : 5 * Math.Log10(ring.Average(row => Math.Pow(10, row[2] / 5))),
                    }
                ),
        ];

    private static List<double[]> ReadFile(DataTable table)
    {
        int? frequency = table.FindColumn("ghz");
        if (
            table.FindColumn("angle", "deg", "theta") is not { } angle
            || table.FindColumn("gain", "db", "dbi") is not { } gain
            || (frequency is null && table.FindColumn("freq", "frequency") is not null)
        )
        {
            throw table.Error(
                table.Header,
                "a pattern needs the columns angle_deg and gain_db, and freq_ghz if it has several frequencies."
            );
        }
        List<double> anglesDeg = table.Degrees(angle),
            gainsDb = table.Numbers(gain);
        List<double>? frequenciesGhz = frequency is { } column ? table.Numbers(column) : null;
        return [.. anglesDeg.Select((angleDeg, row) => new[] { frequenciesGhz?[row] ?? 0, angleDeg, gainsDb[row] })];
    }
}
