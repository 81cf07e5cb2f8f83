using SnowRadar.Dsp.Antennas;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Processing;

public enum AntennaModel
{
    Gaussian,
    Pattern,
    PlaneWave,
}

/// <summary>
/// The <c>[antenna]</c> table. Each quantity is rows of frequency in GHz and value; a single row holds everywhere.
/// </summary>
public sealed record AntennaSettings(AntennaModel Model)
{
    public IReadOnlyList<double[]> BeamwidthDeg { get; init; } = [];
    public IReadOnlyList<double[]> HorizontalDiameterM { get; init; } = [];
    public IReadOnlyList<double[]> VerticalDiameterM { get; init; } = [];

    /// <summary>Rows of frequency in GHz, angle off boresight in degrees, and one-way gain in dB.</summary>
    public IReadOnlyList<double[]> Pattern { get; init; } = [];

    /// <summary>Whether V and H have antennas of their own.</summary>
    public bool Separate { get; init; }

    public static AntennaSettings Read(SettingsTable table)
    {
        var antenna = new AntennaSettings(table.Choice<AntennaModel>("model", AntennaModel.Gaussian))
        {
            Separate = table.Boolean("separate", false),
        };
        return antenna.Model switch
        {
            AntennaModel.Gaussian => antenna with { BeamwidthDeg = ByFrequency(table, "beamwidth_deg", 0.05, 100, "degrees") },
            AntennaModel.Pattern => antenna with { Pattern = AntennaPattern.Read(table) },
            _ => antenna with
            {
                HorizontalDiameterM = ByFrequency(table, "horizontal_diameter_m", 0.01, 20, "m"),
                VerticalDiameterM = ByFrequency(table, "vertical_diameter_m", 0.01, 20, "m"),
            },
        };
    }

    public void Write(TomlWriter toml) =>
        toml.Set("model", Model == AntennaModel.PlaneWave ? "plane-wave" : Model.ToString().ToLowerInvariant())
            .Set("separate", Separate)
            .Set("beamwidth_deg", BeamwidthDeg)
            .Set("horizontal_diameter_m", HorizontalDiameterM)
            .Set("vertical_diameter_m", VerticalDiameterM)
            .Set("pattern", Pattern);

    public Antenna Create() =>
        Model switch
        {
            AntennaModel.Gaussian => new GaussianBeam(Table(BeamwidthDeg)),
            AntennaModel.Pattern => AntennaPattern.Create(Pattern),
            _ => new PlaneWaveAntenna(Table(HorizontalDiameterM), Table(VerticalDiameterM)),
        };

    /// <summary>
    /// Whether every table reaches a frequency, or nearly. Held level far beyond its end, a table gives a wrong σ⁰.
    /// </summary>
    internal bool Covers(double frequencyGhz) =>
        new[] { BeamwidthDeg, HorizontalDiameterM, VerticalDiameterM, Pattern }.All(rows =>
            rows.Count == 0
            || rows[0][0] == rows[^1][0]
            || (frequencyGhz > 0.95 * rows[0][0] && frequencyGhz < 1.05 * rows[^1][0])
        );

    private static FrequencyTable Table(IReadOnlyList<double[]> rows) =>
        new([.. rows.Select(row => row[0] * 1e9)], [.. rows.Select(row => row[1])]);

    private static double[][] ByFrequency(SettingsTable table, string key, double min, double max, string unit)
    {
        if (!table.IsList(key))
            return
            [
                [0, table.Number(key, min, max, unit)],
            ];
        double[][] rows = [.. table.NumberRows(key, 2).OrderBy(row => row[0])];
        if (rows.Length == 0 || rows.Any(row => row[0] is < 0 or > 1000 || row[1] < min || row[1] > max))
            throw table.Error(
                key,
                FormattableString.Invariant($"each row must be a frequency in GHz and a value from {min} to {max} {unit}.")
            );
        return rows.DistinctBy(row => row[0]).Count() == rows.Length
            ? rows
            : throw table.Error(key, "two rows have the same frequency.");
    }
}
