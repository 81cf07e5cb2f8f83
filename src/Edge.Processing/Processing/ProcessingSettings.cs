using SnowRadar.Dsp.Backscatter;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Processing;

public sealed record BandSettings(string Name, double StartGhz, double StopGhz);

/// <summary>Everything but the calibration that decides how one radar's sweeps become results.</summary>
public sealed record ProcessingSettings(double HeightM, AntennaSettings Antenna)
{
    private const int MostBands = 200;

    public double SnowPermittivity { get; init; } = ScatterometerSetup.UsualSnowPermittivity;

    /// <summary>The ground's slope along the look, positive when it rises away from the antenna.</summary>
    public double SlopeDeg { get; init; }

    public GateSettings Gate { get; init; } = new();

    /// <summary>With none, the whole sweep is one band.</summary>
    public IReadOnlyList<BandSettings> Bands { get; init; } = [];

    /// <summary>
    /// The range of a fixed reflector that serves as drift reference. Null takes the strongest echo, as suits a loop.
    /// </summary>
    public double? ReflectorRangeM { get; init; }

    public double DriftLimitDb { get; init; } = 3;

    /// <summary>Whether drift is corrected by the feed-through where there is no other reference, and not only noticed.</summary>
    public bool CorrectsByFeedThrough { get; init; }

    /// <summary>Whether nadir looks also give density and water equivalent.</summary>
    public bool RetrieveNadirSnow { get; init; }

    /// <summary>The standard error of <see cref="HeightM"/>, for the intervals of depth and of that retrieval.</summary>
    public double HeightErrorM { get; init; } = 0.005;

    /// <summary>Whether each look's phase is followed from scan to scan, for water equivalent.</summary>
    public bool Interferometry { get; init; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<SnowPit> Pits { get; init; } = [];

    /// <summary>The same for the same values, however the file was laid out.</summary>
    public string Hash => Fingerprint.Of(ToToml());

    /// <param name="root">Holds <c>[site]</c>.</param>
    /// <param name="radar">Holds the other tables: a node's <c>[[radar]]</c>, or a campaign's top level.</param>
    public static ProcessingSettings Read(SettingsTable root, SettingsTable radar)
    {
        SettingsTable site = root.Table("site"),
            drift = radar.Table("drift"),
            retrieval = radar.Table("retrieval");
        var usual = new ProcessingSettings(site.Number("height_m", 0.1, 1000, "m"), AntennaSettings.Read(radar.Table("antenna")));
        return usual with
        {
            SnowPermittivity = site.Number("snow_permittivity", 1, 10, fallback: usual.SnowPermittivity),
            SlopeDeg = site.Number("slope_deg", -45, 45, "degrees", 0),
            Gate = GateSettings.Read(radar.Table("gate"), usual.HeightM),
            Bands = ReadBands(radar, usual.Antenna),
            ReflectorRangeM = drift.OptionalNumber("reflector_range_m", 0.1, 1000, "m"),
            DriftLimitDb = drift.Number("limit_db", 0.01, 10, "dB", usual.DriftLimitDb),
            CorrectsByFeedThrough = drift.Boolean("feed_through", false),
            RetrieveNadirSnow = retrieval.Boolean("nadir_snow", false),
            HeightErrorM = retrieval.Number("height_error_m", 0, 1, "m", usual.HeightErrorM),
            Interferometry = retrieval.Boolean("interferometry", false),
            Pits = ReadPits(retrieval),
        };
    }

    /// <summary>Reads what <see cref="ToToml"/> wrote.</summary>
    public static ProcessingSettings Parse(string toml, string source)
    {
        SettingsTable root = SettingsFile.Parse(toml, source);
        ProcessingSettings settings = Read(root, root);
        root.RejectUnknownKeys();
        return settings;
    }

    /// <summary>The head of a campaign file, which refers to no other file.</summary>
    public string ToToml()
    {
        TomlWriter toml = new TomlWriter().Set("version", SettingsFile.Version);
        toml.Table("site").Set("height_m", HeightM).Set("snow_permittivity", SnowPermittivity);

        // Settings that the first release lacked are left out at their defaults, so that its hashes still hold.
        toml.Set("slope_deg", SlopeDeg == 0 ? null : SlopeDeg);
        Antenna.Write(toml.Table("antenna"));
        Gate.Write(toml.Table("gate"));
        toml.Table("drift").Set("reflector_range_m", ReflectorRangeM).Set("limit_db", DriftLimitDb);
        if (CorrectsByFeedThrough)
            toml.Set("feed_through", true);
        toml.Table("retrieval").Set("nadir_snow", RetrieveNadirSnow).Set("height_error_m", HeightErrorM);
        if (Interferometry)
            toml.Set("interferometry", true);
        foreach (SnowPit pit in Pits)
            pit.Write(toml.Item("retrieval.pit"));
        foreach (BandSettings band in Bands)
            toml.Item("band").Set("name", band.Name).Set("start_ghz", band.StartGhz).Set("stop_ghz", band.StopGhz);
        return toml.ToString();
    }

    private static SnowPit[] ReadPits(SettingsTable retrieval)
    {
        SnowPit[] pits = [.. retrieval.Tables("pit").Select(SnowPit.Read).OrderBy(pit => pit.Time)];
        return pits.Length == 0 || retrieval.Boolean("interferometry", false)
            ? pits
            : throw retrieval.Error("pit", "a pit anchors the phase, so it needs interferometry = true.");
    }

    private static List<BandSettings> ReadBands(SettingsTable radar, AntennaSettings antenna)
    {
        List<BandSettings> bands = [];
        foreach (SettingsTable table in radar.Tables("band"))
        {
            var band = new BandSettings(
                table.Text("name"),
                table.Number("start_ghz", 0, 1000, "GHz"),
                table.Number("stop_ghz", 0, 1000, "GHz")
            );
            if (band.Name.Length is 0 or > 64)
                throw table.Error("name", "a band's name must have from 1 to 64 characters.");
            if (bands.Exists(other => other.Name == band.Name))
                throw table.Error("name", "another band has the same name.");
            if (band.StopGhz <= band.StartGhz)
                throw table.Error("stop_ghz", "stop_ghz must be above start_ghz.");
            if (!antenna.Covers((band.StartGhz + band.StopGhz) / 2))
                throw table.Error("the band lies outside the frequencies given in [antenna].");
            if (bands.Count == MostBands)
                throw table.Error($"there can be at most {MostBands} bands.");
            bands.Add(band);
        }
        return bands;
    }
}
