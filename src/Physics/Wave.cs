namespace SnowRadar.Physics;

/// <summary>A wave in air.</summary>
internal static class Wave
{
    public const double SpeedMPerNs = 0.299792458;

    public static double LengthM(double freqGhz) => SpeedMPerNs / Require.Frequency(freqGhz);

    public static double NumberPerM(double freqGhz) => 2 * Math.PI / LengthM(freqGhz);

    public static double Cosine(double incidenceDeg) => Math.Cos(double.DegreesToRadians(Require.Incidence(incidenceDeg)));
}
