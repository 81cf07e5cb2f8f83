namespace SnowRadar.Simulation.Scenes.Optics;

/// <summary>
/// Draws places on rings around the antenna's foot, more densely where the beam is strong. Each place carries the area that
/// it stands for, so the table decides how smooth the echo's mean is, and never how strong.
/// </summary>
internal sealed class RingTable
{
    public const double HorizonRad = 1.52;

    private const int Rings = 128,
        Sectors = 16;

    // Flatter than the beam, so that its faint skirts get scatterers too.
    private const double RingPower = 0.35,
        SectorPower = 0.7,
        EvenShare = 0.05;

    private readonly double _nearRad,
        _ringRad,
        _halfTurnRad;
    private readonly double[] _rings = new double[Rings + 1];
    private readonly double[] _sectors = new double[Rings * (Sectors + 1)];

    /// <param name="nearRad">The first ring's angle from nadir.</param>
    /// <param name="halfTurnRad">The largest azimuth, to either side.</param>
    /// <param name="gain">Two-way power, by angle from nadir and azimuth.</param>
    public RingTable(double nearRad, double farRad, double halfTurnRad, Func<double, double, double> gain)
    {
        (_nearRad, _ringRad, _halfTurnRad) = (nearRad, (farRad - nearRad) / Rings, halfTurnRad);
        for (int ring = 0; ring < Rings; ring++)
        {
            Span<double> sectors = _sectors.AsSpan(ring * (Sectors + 1), Sectors + 1);
            double angleRad = nearRad + (ring + 0.5) * _ringRad,
                power = 0;
            for (int sector = 0; sector < Sectors; sector++)
            {
                // Sectors widen with azimuth, so that a narrow main lobe among wide sidelobes is still resolved.
                double middle = (sector + 0.5) / Sectors,
                    lit = gain(angleRad, halfTurnRad * middle * middle) + 1e-30;
                power += lit * middle;
                sectors[sector + 1] = Math.Pow(lit, SectorPower) * middle;
            }
            Accumulate(sectors);
            _rings[ring + 1] = Math.Pow(power * Math.Sin(angleRad), RingPower);
        }
        Accumulate(_rings);
    }

    public (double XM, double YM, double AreaM2) Place(double along, double across, double dropM)
    {
        (int ring, double inRing, double ringShare) = Find(_rings, along);
        (int sector, double inSector, double sectorShare) = Find(
            _sectors.AsSpan(ring * (Sectors + 1), Sectors + 1),
            Math.Abs(2 * across - 1)
        );
        double sectorRad = _halfTurnRad * (2 * sector + 1) / (Sectors * Sectors),
            azimuthRad = _halfTurnRad * sector * sector / (Sectors * Sectors) + inSector * sectorRad;
        double tangent = MathF.Tan((float)(_nearRad + (ring + inRing) * _ringRad)),
            distanceM = dropM * tangent;
        (float y, float x) = MathF.SinCos((float)Math.CopySign(azimuthRad, across - 0.5));
        return (
            distanceM * x,
            distanceM * y,
            distanceM * dropM * (1 + tangent * tangent) * _ringRad / ringShare * 2 * sectorRad / sectorShare
        );
    }

    /// <summary>Turns weights, from the second entry on, into shares that add up from 0 to 1.</summary>
    private static void Accumulate(Span<double> weights)
    {
        double total = 0;
        foreach (double weight in weights)
            total += weight;
        for (int i = 1; i < weights.Length; i++)
            weights[i] = weights[i - 1] + (1 - EvenShare) * weights[i] / total + EvenShare / (weights.Length - 1);
    }

    private static (int Index, double Within, double Share) Find(ReadOnlySpan<double> sums, double value)
    {
        int index = 0;
        for (int step = (sums.Length - 1) / 2; step > 0; step /= 2)
            index += sums[index + step] <= value ? step : 0;
        double share = sums[index + 1] - sums[index];
        return (index, (value - sums[index]) / share, share);
    }
}
