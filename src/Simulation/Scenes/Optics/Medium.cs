using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes.Optics;

/// <summary>The way from an antenna to a point, refracted at each layer.</summary>
/// <param name="Sine">Of its angle from the ground's normal, in the air.</param>
/// <param name="Cosine">Of the same angle.</param>
/// <param name="PathM">The length in air that takes as long.</param>
/// <param name="SpreadM2">What takes the place of the range squared.</param>
/// <param name="SnowM">Its length in snow.</param>
/// <param name="WaterM">Times <see cref="Layer.WaterLossPerM"/>, what water absorbs on it.</param>
internal readonly record struct Ray(double Sine, double Cosine, double PathM, double SpreadM2, double SnowM, double WaterM);

/// <summary>The air and the layers under an antenna. Heights are above the ground, along its normal.</summary>
internal sealed class Medium
{
    private readonly Slab[] _slabs;

    public Medium(Pack pack, Stand stand)
    {
        if (pack.Layers.Any(layer => !(layer.ThicknessM >= 0)) || !(pack.DepthM < stand.HeightM))
            throw new ArgumentException("Layers cannot be thinner than nothing, and the snow must end below the antenna.");
        AntennaM = stand.HeightM * stand.CosSlope;
        List<Slab> slabs = [];
        foreach (Layer layer in pack.Layers.Where(layer => layer.ThicknessM > 0))
        {
            double footM = SurfaceM;
            SurfaceM += layer.ThicknessM * stand.CosSlope;
            slabs.Insert(
                0,
                new Slab(
                    SurfaceM,
                    footM,
                    layer.Permittivity,
                    Math.Sqrt(layer.Permittivity),
                    layer.WaterLossShare,
                    layer.BrightnessDb
                )
            );
        }
        _slabs = [.. slabs];
    }

    public double AntennaM { get; }

    public double SurfaceM { get; }

    public double BrightnessDbAt(double heightM)
    {
        foreach (Slab slab in _slabs)
        {
            if (heightM >= slab.FootM)
                return slab.BrightnessDb;
        }
        return 0;
    }

    /// <summary>The ray that reaches a point at some distance from the antenna's foot.</summary>
    public Ray Reach(double distanceM, double heightM)
    {
        // The distance reached is concave in the tangent, so Newton's method closes in from below without fail.
        double airM = AntennaM - Math.Max(heightM, SurfaceM),
            tangent = distanceM / (AntennaM - heightM);
        for (int round = 0; round < 30 && heightM < SurfaceM; round++)
        {
            double reachedM = airM * tangent,
                slopeM = airM;
            foreach (ref readonly Slab slab in _slabs.AsSpan())
            {
                if (slab.TopM <= heightM)
                    break;
                double inverse = 1 / (slab.Permittivity + (slab.Permittivity - 1) * tangent * tangent),
                    perTangentM = (slab.TopM - Math.Max(heightM, slab.FootM)) * Math.Sqrt(inverse);
                reachedM += perTangentM * tangent;
                slopeM += perTangentM * slab.Permittivity * inverse;
            }
            double step = (distanceM - reachedM) / slopeM;
            tangent += step;

            // What is left is of the order of the step's square, and the path errs by the square of that.
            if (step < 0.01)
                break;
        }
        double cosine = 1 / Math.Sqrt(1 + tangent * tangent);
        return Along(tangent * cosine, cosine, distanceM, heightM);
    }

    /// <summary>A wave that leaves at a given angle, at a point some distance from the antenna's foot.</summary>
    public Ray Along(double sine, double cosine, double distanceM, double heightM)
    {
        double airM = AntennaM - Math.Max(heightM, SurfaceM);
        double pathM = sine * distanceM + airM * cosine,
            acrossM = airM / cosine,
            alongM = acrossM,
            snowM = 0,
            waterM = 0;
        foreach (ref readonly Slab slab in _slabs.AsSpan())
        {
            if (slab.TopM <= heightM)
                break;
            double thicknessM = slab.TopM - Math.Max(heightM, slab.FootM),
                vertical = Math.Sqrt(slab.Permittivity - sine * sine),
                inverse = 1 / vertical,
                widthM = thicknessM * inverse;
            pathM += thicknessM * vertical;
            acrossM += widthM;
            alongM += widthM * slab.Permittivity * cosine * cosine * inverse * inverse;
            snowM += widthM * slab.Index;
            waterM += widthM * slab.Index * slab.WaterLossShare;
        }
        return new Ray(sine, cosine, pathM, acrossM * alongM, snowM, waterM);
    }

    /// <summary>How far from the antenna's foot a ray has come at a height.</summary>
    public double DistanceM(double sine, double cosine, double heightM)
    {
        double distanceM = (AntennaM - Math.Max(heightM, SurfaceM)) * sine / cosine;
        foreach (Slab slab in _slabs)
            distanceM +=
                Math.Max(0, slab.TopM - Math.Max(heightM, slab.FootM)) * sine / Math.Sqrt(slab.Permittivity - sine * sine);
        return distanceM;
    }

    private readonly record struct Slab(
        double TopM,
        double FootM,
        double Permittivity,
        double Index,
        double WaterLossShare,
        double BrightnessDb
    );
}
