namespace SnowRadar.Simulation.Scenes.Packs;

/// <summary>Snow and the ground under it at one moment. The defaults are dry snow, 14 dB fainter than its ground a metre down.</summary>
/// <param name="Layers">From the ground up. None is bare ground.</param>
internal sealed record Pack(IReadOnlyList<Layer> Layers)
{
    public Boundary Surface { get; init; } =
        new(
            new Law(-28)
            {
                DbPerDeg = -0.25,
                FrequencyPower = 1.5,
                HhDbPerDeg = -0.01,
                CrossDb = -22,
                Correlation = 0.95,
            }
        )
        {
            MirrorShare = 0.6,
        };

    /// <summary>For each metre of depth, at the surface.</summary>
    public Law Volume { get; init; } =
        new(-26)
        {
            CosinePower = 0.5,
            FrequencyPower = 3,
            CrossDb = -11,
            Correlation = 0.6,
        };

    /// <summary>How the volume brightens with depth below the surface, as grains grow.</summary>
    public double VolumeTrendDbPerM { get; init; }

    public IReadOnlyList<Crust> Crusts { get; init; } = [];

    public Boundary Ground { get; init; } =
        new(
            new Law(-10)
            {
                DbPerDeg = -0.15,
                FrequencyPower = 0.5,
                HhDbPerDeg = -0.03,
                CrossDb = -14,
                Correlation = 0.85,
            }
        )
        {
            MirrorShare = 0.3,
        };

    public double GroundPermittivity { get; init; } = 5;

    /// <summary>Of power, one way, at 10 GHz. Liquid water absorbs besides.</summary>
    public double ExtinctionPerM { get; init; }

    public double ExtinctionFrequencyPower { get; init; }

    /// <summary>Water moves: while the pack is wet, each value of this gives other speckle. Dry snow ignores it.</summary>
    public long Moment { get; init; }

    /// <summary>Vertical.</summary>
    public double DepthM => Layers.Sum(layer => layer.ThicknessM);

    /// <summary>Ice and liquid water, in a vertical column.</summary>
    public double WaterEquivalentMm => Layers.Sum(layer => layer.WaterEquivalentMm);

    /// <summary>That of the wettest layer.</summary>
    public double Wetness => Layers.Select(layer => layer.ThicknessM > 0 ? layer.Wetness : 0).DefaultIfEmpty().Max();

    public static Pack Bare { get; } = new([]);

    public static Pack Uniform(double depthM, double densityKgM3, double wetness = 0) =>
        new([new Layer(depthM, densityKgM3) { Wetness = wetness }]);

    public double ExtinctionPerMAt(double frequencyHz) =>
        ExtinctionPerM * Math.Pow(frequencyHz / Law.ReferenceHz, ExtinctionFrequencyPower);

    /// <summary>The surface, the crusts and the ground, from the top down.</summary>
    public List<Sheet> Sheets()
    {
        List<Sheet> sheets = [];
        double depthM = DepthM,
            through = 1;
        void Add(int id, double heightM, Boundary boundary, double usualReflectivity)
        {
            double reflectivity = boundary.Reflectivity ?? usualReflectivity;
            Law law = boundary.Law with { Facets = (reflectivity * boundary.DiffuseShare, boundary.RmsSlope) };
            sheets.Add(new Sheet(id, heightM, law, -through * Math.Sqrt(reflectivity * boundary.MirrorShare)));
            through *= Math.Max(0, 1 - reflectivity);
        }

        double[] permittivities = [.. Layers.Where(layer => layer.ThicknessM > 0).Select(layer => layer.Permittivity)];
        if (depthM > 0)
            Add(Sheet.SurfaceId, depthM, Surface, Fresnel(1, permittivities[^1]));
        foreach ((int index, Crust crust) in Crusts.Index().OrderByDescending(each => each.Item.HeightM))
        {
            if (crust.HeightM > 0 && crust.HeightM <= depthM)
                Add(Sheet.FirstCrustId + index, crust.HeightM, crust.Boundary, Crust.UsualReflectivity);
        }
        Add(Sheet.GroundId, 0, Ground, Fresnel(permittivities.FirstOrDefault(1), GroundPermittivity));
        return sheets;
    }

    private static double Fresnel(double above, double below) =>
        Math.Pow((Math.Sqrt(below) - Math.Sqrt(above)) / (Math.Sqrt(below) + Math.Sqrt(above)), 2);
}
