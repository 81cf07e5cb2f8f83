using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Planning;

/// <summary>What a build must be able to measure.</summary>
/// <param name="CrossSigma0Db">The faintest σ⁰ in vh and hv. In vv and hh it is <see cref="CoPolarAboveDb"/> more.</param>
/// <param name="SnrDb">The signal to noise that is wanted there, as results report it.</param>
public sealed record PlanGoal(double CrossSigma0Db = -25, double SnrDb = 10)
{
    public const double CoPolarAboveDb = 10;
}

/// <summary>One band of one look at bare ground, which is as far away as the snow can be.</summary>
/// <param name="SnrDb">For the goal's σ⁰.</param>
/// <param name="LengthM">With <paramref name="WidthM"/>, the footprint within the one-way −3 dB contour.</param>
/// <param name="LowDb">With <paramref name="HighDb"/>, the 90% interval of speckle and noise in the faintest channel.</param>
/// <param name="WaterPerCycleMm">The new snow that turns the ground's phase once (Leinss et al. 2015).</param>
public sealed record LookForecast(
    string Radar,
    string Band,
    double IncidenceDeg,
    IReadOnlyDictionary<Polarisation, double> SnrDb,
    double RangeM,
    double LengthM,
    double WidthM,
    double GateStopM,
    double Looks,
    double? LowDb,
    double HighDb,
    double ResolutionM,
    double WaterPerCycleMm
);

/// <param name="EirpDbm">The power that is radiated, as licences count it. Null for a plane wave.</param>
/// <param name="NoiseDbm">At each point, after averaging.</param>
/// <param name="StrongestDbm">The most that the receiver gets, from <paramref name="Strongest"/>.</param>
/// <param name="FarFieldM">Of the antenna. Null for a plane wave.</param>
public sealed record RadarForecast(
    string Radar,
    double? EirpDbm,
    double NoiseDbm,
    double FeedThroughDbm,
    string Strongest,
    double StrongestDbm,
    double MostInputDbm,
    double UnambiguousRangeM,
    double? FarFieldM,
    double SweepS
);

/// <summary>The calibration target in one of its places.</summary>
/// <param name="HeightM">Of its centre above the ground; null if the settings give no pointing.</param>
/// <param name="BounceDb">The most that smooth, wet ground can add to its echo.</param>
public sealed record TargetForecast(string Radar, double RangeM, double? HeightM, double EchoDbm, double SnrDb, double? BounceDb);

/// <summary>A scan with its sky and reference sweeps. What is given by the day is null without a schedule.</summary>
/// <param name="ArchiveDays">Until the archive's quota is full.</param>
public sealed record ScanForecast(
    double DurationS,
    double EnergyWh,
    double? DailyEnergyWh,
    long ArchiveBytes,
    long RecordBytes,
    double? ArchiveDays
);

/// <param name="FallsShort">False for advice, with which the build still passes.</param>
/// <param name="Text">What is wrong, and what would help.</param>
public sealed record PlanFinding(string Part, string Topic, bool FallsShort, string Text);
