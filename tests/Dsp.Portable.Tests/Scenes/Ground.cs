using System.Collections.Concurrent;

namespace SnowRadar.Dsp.Tests.Scenes;

/// <summary>
/// The mean echo of a scene with σ⁰ = 1, as layers of range. It is summed over a square mesh, unlike the core's rings.
/// </summary>
internal sealed record Ground(double[] RangesM, double[] Powers)
{
    private static readonly ConcurrentDictionary<(double, double, double, double), Ground> Surfaces = [];

    public static Ground Surface(double heightM, double incidenceDeg, double beamwidthDeg, double layerM) =>
        Surfaces.GetOrAdd(
            (heightM, incidenceDeg, beamwidthDeg, layerM),
            _ => SumOverMesh(heightM, incidenceDeg, beamwidthDeg, layerM)
        );

    /// <summary>The same surface with a share of its σ⁰ spread below it, decaying with the extinction and the range.</summary>
    public Ground WithVolume(double share, double extinctionPerM, double depthM, double layerM)
    {
        IEnumerable<(double, double)> Below(double rangeM, double power) =>
            Enumerable
                .Range(0, (int)(depthM / layerM))
                .Select(i => (i + 0.5) * layerM)
                .Select(path =>
                    (
                        rangeM + path,
                        power
                            * share
                            * 2
                            * extinctionPerM
                            * layerM
                            * Math.Exp(-2 * extinctionPerM * path)
                            * Math.Pow(rangeM / (rangeM + path), 2)
                    )
                )
                .Append((rangeM, power * (1 - share)));
        return Layered([.. RangesM.Zip(Powers).SelectMany(layer => Below(layer.First, layer.Second))], layerM);
    }

    public Ground Plus(Ground other, double gain) =>
        new([.. RangesM, .. other.RangesM], [.. Powers, .. other.Powers.Select(power => gain * power)]);

    private static Ground SumOverMesh(double heightM, double incidenceDeg, double beamwidthDeg, double layerM)
    {
        const int Mesh = 300;
        double incidence = double.DegreesToRadians(incidenceDeg),
            width = double.DegreesToRadians(beamwidthDeg);
        double near = heightM * Math.Tan(Math.Max(-1.3, incidence - 1.5 * width)),
            far = heightM * Math.Tan(Math.Min(1.4, incidence + 1.5 * width));
        double side = double.Hypot(far, heightM) * Math.Tan(Math.Min(1.2, 1.5 * width)),
            dx = (far - near) / Mesh,
            dy = 2 * side / Mesh;
        List<(double RangeM, double Power)> patches = [];
        for (int i = 0; i < Mesh * Mesh; i++)
        {
            double x = near + (i / Mesh + 0.5) * dx,
                y = -side + (i % Mesh + 0.5) * dy,
                range = Math.Sqrt(x * x + y * y + heightM * heightM);
            double offAxis = Math.Acos(Math.Min(1, (x * Math.Sin(incidence) + heightM * Math.Cos(incidence)) / range));
            patches.Add(
                (
                    range,
                    Math.Exp(-8 * Math.Log(2) * offAxis * offAxis / (width * width))
                        * dx
                        * dy
                        / (4 * Math.PI * Math.Pow(range, 4))
                )
            );
        }
        return Layered(patches, layerM);
    }

    private static Ground Layered(List<(double RangeM, double Power)> patches, double layerM)
    {
        double least = 1e-6 * patches.Sum(patch => patch.Power);
        (double RangeM, double Power)[] layers =
        [
            .. patches
                .GroupBy(patch => (int)(patch.RangeM / layerM))
                .Select(layer =>
                    (
                        layer.Sum(patch => patch.RangeM * patch.Power) / layer.Sum(patch => patch.Power),
                        Power: layer.Sum(patch => patch.Power)
                    )
                )
                .Where(layer => layer.Power > least),
        ];
        return new Ground([.. layers.Select(layer => layer.RangeM)], [.. layers.Select(layer => layer.Power)]);
    }
}
