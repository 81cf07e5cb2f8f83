using SnowRadar.Dsp.Sweeps;
using SnowRadar.Physics.Dielectrics;

namespace SnowRadar.Simulation.Scenes.Packs;

/// <summary>A slab of snow, parallel to the ground.</summary>
/// <param name="ThicknessM">Vertical.</param>
/// <param name="DensityKgM3">Without its liquid water.</param>
internal sealed record Layer(double ThicknessM, double DensityKgM3)
{
    // Water at 0 °C, as one Debye relaxation.
    private const double WaterStep = 83,
        WaterRelaxationHz = 9e9,
        WaterPermittivityAt10Ghz = 42;

    /// <summary>The share of the volume that is liquid water: 0.01 is moist, 0.05 is wet.</summary>
    public double Wetness { get; init; }

    /// <summary>Added to the pack's volume law.</summary>
    public double BrightnessDb { get; init; }

    /// <summary>Water's dispersion is left out: what lies under wet snow is hardly seen.</summary>
    public double Permittivity
    {
        get => field > 0 ? field : DryPermittivity + WaterWeight * WaterPermittivityAt10Ghz;
        init;
    }

    public double WaterEquivalentMm => ThicknessM * (DensityKgM3 + 1000 * Wetness);

    /// <summary>Times <see cref="WaterLossPerM"/>, the one-way absorption of power.</summary>
    public double WaterLossShare => WaterWeight / Math.Sqrt(Permittivity);

    /// <summary>Takes the dry permittivity by mixing ice and air (Polder and van Santen), and not by Tiuri et al. (1984).</summary>
    public bool IsMixture { get; init; }

    private double DryPermittivity
    {
        get
        {
            const double Ice = 3.18;
            double share = DensityKgM3 / 916.7,
                b = 2 - 3 * share + (3 * share - 1) * Ice;
            return IsMixture ? (b + Math.Sqrt(b * b + 8 * Ice)) / 4 : DrySnowTiuri1984.Permittivity(DensityKgM3);
        }
    }

    /// <summary>How much of water's permittivity the snow takes on (Tiuri et al. 1984).</summary>
    private double WaterWeight => Wetness * (0.1 + 0.8 * Wetness);

    /// <summary>k·ε″ of water.</summary>
    public static double WaterLossPerM(double frequencyHz)
    {
        double ratio = frequencyHz / WaterRelaxationHz;
        return 2 * Math.PI * frequencyHz / FrequencyGrid.LightSpeedMPerS * WaterStep * ratio / (1 + ratio * ratio);
    }
}
