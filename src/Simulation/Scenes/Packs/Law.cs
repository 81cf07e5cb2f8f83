using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes.Packs;

/// <summary>
/// The diffuse σ⁰ of one part of a pack, as a plane wave from the air would see it if the snow had no loss. Angles are those
/// in the air, from the ground's normal.
/// </summary>
/// <param name="Sigma0Db">In vv at 40° and 10 GHz. For a volume, that of each metre of depth.</param>
internal record Law(double Sigma0Db)
{
    public const double ReferenceDeg = 40,
        ReferenceHz = 10e9;

    public static Law None { get; } = new(double.NegativeInfinity);

    public double DbPerDeg { get; init; }

    /// <summary>σ⁰ also goes as this power of cos θ: 1 for a thick volume, 2 for Lambert's surface.</summary>
    public double CosinePower { get; init; }

    public double FrequencyPower { get; init; }

    /// <summary>hh over vv, which are equal at nadir.</summary>
    public double HhDbPerDeg { get; init; }

    /// <summary>vh and hv over vv.</summary>
    public double CrossDb { get; init; } = -13;

    /// <summary>The size of the correlation of hh with vv.</summary>
    public double Correlation { get; init; } = 0.8;

    /// <summary>The phase of hh over vv, for each degree of incidence.</summary>
    public double HhLeadDegPerDeg { get; init; }

    /// <summary>Tilted facets, which spread a reflectivity into a co-polar lobe around nadir (geometric optics).</summary>
    public (double Reflectivity, double RmsSlope) Facets { get; init; }

    public bool IsSilent => double.IsNegativeInfinity(Sigma0Db) && Facets.Reflectivity == 0;

    /// <summary>σ⁰ as a ratio.</summary>
    public virtual double At(Polarisation polarisation, double incidenceDeg, double frequencyHz)
    {
        bool isCross = polarisation is Polarisation.Vh or Polarisation.Hv;
        double cosine = Math.Max(1e-3, double.CosPi(incidenceDeg / 180));
        double levelDb =
            Sigma0Db
            + DbPerDeg * (incidenceDeg - ReferenceDeg)
            + (isCross ? CrossDb : 0)
            + (polarisation == Polarisation.Hh ? HhDbPerDeg * incidenceDeg : 0);
        double diffuse =
            double.Exp10(levelDb / 10)
            * Math.Pow(cosine / double.CosPi(ReferenceDeg / 180), CosinePower)
            * Math.Pow(frequencyHz / ReferenceHz, FrequencyPower);
        if (isCross || Facets.Reflectivity == 0)
            return diffuse;
        double spread = 2 * Facets.RmsSlope * Facets.RmsSlope,
            secantSquared = 1 / (cosine * cosine);
        return diffuse + Facets.Reflectivity * secantSquared * secantSquared * Math.Exp((1 - secantSquared) / spread) / spread;
    }
}
