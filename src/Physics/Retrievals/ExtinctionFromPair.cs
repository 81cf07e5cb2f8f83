using SnowRadar.Physics.Volumes;

namespace SnowRadar.Physics.Retrievals;

/// <summary>The extinction of deep snow, from how much less a ground radar sees of it than a satellite does.</summary>
public static class ExtinctionFromPair
{
    /// <summary>Retrieves κ per metre.</summary>
    /// <param name="geometry">Of the ground radar.</param>
    /// <param name="groundDb">Its σ⁰.</param>
    /// <param name="satelliteDb">The satellite's.</param>
    /// <param name="errorDb">The standard error of their difference.</param>
    public static Estimate Retrieve(NearRangeBaumgartner2002 geometry, double groundDb, double satelliteDb, double errorDb)
    {
        double deltaDb = Require.Level(groundDb) - Require.Level(satelliteDb),
            marginDb = Estimate.Deviations * Require.Between(errorDb, 0, 10);
        double opaqueDb = geometry.DeltaDb(1e9) - 1e-6;
        if (deltaDb - marginDb >= opaqueDb)
            return Estimate.Undetermined("The ground radar sees more than the satellite, which no extinction can explain.");
        double least = geometry.ExtinctionPerM(deltaDb - marginDb);
        return deltaDb + marginDb >= opaqueDb
            ? Estimate.AtLeast(least, "The two agree within their error, as they would over opaque snow.")
            : Estimate.Determined(geometry.ExtinctionPerM(deltaDb), least, geometry.ExtinctionPerM(deltaDb + marginDb));
    }
}
