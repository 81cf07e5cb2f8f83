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

    /// <summary>With <see cref="HPlaneDeg"/>, in place of <see cref="BeamwidthDeg"/>. The E plane is vertical for V.</summary>
    public IReadOnlyList<double[]> EPlaneDeg { get; init; } = [];
    public IReadOnlyList<double[]> HPlaneDeg { get; init; } = [];
    public IReadOnlyList<double[]> HorizontalDiameterM { get; init; } = [];
    public IReadOnlyList<double[]> VerticalDiameterM { get; init; } = [];

    /// <summary>Rows of frequency in GHz, angle off boresight in degrees, and one-way gain in dB.</summary>
    public IReadOnlyList<double[]> Pattern { get; init; } = [];

    /// <summary>Whether V and H have antennas of their own.</summary>
    public bool Separate { get; init; }

    /// <summary>Between the transmitting and the receiving horn, which stand side by side. Null if it was not given.</summary>
    public double? BaselineM { get; init; }

    /// <summary>What the settings leave out that may make σ⁰ wrong; null if nothing.</summary>
    public string? Omission =>
        Separate && BaselineM is null && Model != AntennaModel.PlaneWave
            ? "[antenna] has separate = true and no baseline_m, so the horns are taken to stand at one place. "
                + "Under a 4 m mast, 18° horns that are 0.5 m apart then read about 1 dB high, and at 1 m about 5 dB. "
                + "Give the distance between their axes, or baseline_m = 0."
            : null;

    public static AntennaSettings Read(SettingsTable table)
    {
        var antenna = new AntennaSettings(table.Choice<AntennaModel>("model", AntennaModel.Gaussian))
        {
            Separate = table.Boolean("separate", false),
            BaselineM = table.OptionalNumber("baseline_m", 0, 5, "m"),
        };
        if (antenna is { Model: AntennaModel.PlaneWave, BaselineM: > 0 })
            throw table.Error("baseline_m", "a plane wave has one reflector, and so no baseline.");
        return antenna.Model switch
        {
            AntennaModel.Gaussian => antenna.WithWidths(table),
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
            .Set("e_plane_deg", EPlaneDeg)
            .Set("h_plane_deg", HPlaneDeg)
            .Set("baseline_m", BaselineM > 0 ? BaselineM : null)
            .Set("horizontal_diameter_m", HorizontalDiameterM)
            .Set("vertical_diameter_m", VerticalDiameterM)
            .Set("pattern", Pattern);

    public Antenna Create() =>
        Model switch
        {
            AntennaModel.Gaussian when EPlaneDeg.Count > 0 => new GaussianBeam(Table(EPlaneDeg), Table(HPlaneDeg)),
            AntennaModel.Gaussian => new GaussianBeam(Table(BeamwidthDeg)),
            AntennaModel.Pattern => AntennaPattern.Create(Pattern),
            _ => new PlaneWaveAntenna(Table(HorizontalDiameterM), Table(VerticalDiameterM)),
        };

    /// <summary>One way, between the −3 dB points. Null for a plane wave.</summary>
    internal (double EPlaneDeg, double HPlaneDeg)? WidthsDegAt(double frequencyHz)
    {
        if (EPlaneDeg.Count > 0)
            return (Table(EPlaneDeg).At(frequencyHz), Table(HPlaneDeg).At(frequencyHz));
        if (Model == AntennaModel.Gaussian)
            return (Table(BeamwidthDeg).At(frequencyHz), Table(BeamwidthDeg).At(frequencyHz));
        if (Create() is not BeamAntenna beam)
            return null;
        double halfRad = 1e-4;
        while (halfRad < Math.PI / 2 && beam.TwoWayGain(frequencyHz, halfRad) > 0.25)
            halfRad *= 1.002;
        double widthDeg = double.RadiansToDegrees(2 * halfRad);
        return (widthDeg, widthDeg);
    }

    /// <summary>
    /// Whether every table reaches a frequency, or nearly. Held level far beyond its end, a table gives a wrong σ⁰.
    /// </summary>
    internal bool Covers(double frequencyGhz) =>
        new[] { BeamwidthDeg, EPlaneDeg, HPlaneDeg, HorizontalDiameterM, VerticalDiameterM, Pattern }.All(rows =>
            rows.Count == 0
            || rows[0][0] == rows[^1][0]
            || (frequencyGhz > 0.95 * rows[0][0] && frequencyGhz < 1.05 * rows[^1][0])
        );

    private AntennaSettings WithWidths(SettingsTable table)
    {
        double[][] Widths(string key) => ByFrequency(table, key, 0.05, 100, "degrees");
        if (!table.Has("e_plane_deg") && !table.Has("h_plane_deg"))
            return this with { BeamwidthDeg = Widths("beamwidth_deg") };
        return table.Has("beamwidth_deg")
            ? throw table.Error("beamwidth_deg", "give either beamwidth_deg, or e_plane_deg and h_plane_deg, not both.")
            : this with
            {
                EPlaneDeg = Widths("e_plane_deg"),
                HPlaneDeg = Widths("h_plane_deg"),
            };
    }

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
