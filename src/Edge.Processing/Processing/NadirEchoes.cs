using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Physics.Retrievals;

namespace SnowRadar.Edge.Processing;

/// <summary>Picks the echoes of the snow's top and foot out of a nadir look.</summary>
internal static class NadirEchoes
{
    private const double MostIncidenceDeg = 1;
    private const double IceIndex = 1.78;

    // Echoes nearer to each other than the taper's main lobe is wide pull on each other's place.
    private const double ResolvedCells = 3;

    // The foot's echo must stand clear of the snow above it, and of the top's sidelobes.
    private const double LeastOverVolumeDb = 6,
        MostBelowSurfaceDb = 30;

    // An echo is placed to about this share of a cell.
    private const double ErrorCells = 0.05;

    /// <returns>Null unless the look is at nadir and shows both echoes apart.</returns>
    public static NadirSnow? Retrieve(LookResult look, ProcessingSettings settings)
    {
        RangeProfile profile = look.Profile;
        double cellM = profile.CellM,
            heightM = settings.HeightM;
        if (!look.IsTracked || look.IncidenceDeg > MostIncidenceDeg)
            return null;
        if (!profile.TryFindEcho(look.RangeM - cellM, look.RangeM + cellM, out Echo surface) || surface.RangeM <= 0)
            return null;

        double farthestM = surface.RangeM + IceIndex * (heightM - surface.RangeM) + cellM;
        if (!profile.TryFindEcho(Math.Max(heightM - cellM, surface.RangeM + ResolvedCells * cellM), farthestM, out Echo ground))
            return null;

        int first = profile.BinAt(surface.RangeM),
            last = profile.BinAt(ground.RangeM);
        float volume = Enumerable
            .Range(first, last - first + 1)
            .Select(bin => profile[bin])
            .Order()
            .ElementAt((last - first) / 4);
        if (ground.LevelDb < Math.Max(10 * Math.Log10(volume) + LeastOverVolumeDb, surface.LevelDb - MostBelowSurfaceDb))
            return null;

        double errorM = ErrorCells * cellM;
        return NadirSnow.Retrieve(new(surface.RangeM, errorM), new(ground.RangeM, errorM), new(heightM, settings.HeightErrorM));
    }
}
