using System.Text.Json;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing;

/// <summary>Copies the core's figures into records: in decibels, rounded, and absent where they were not measured.</summary>
internal sealed class ResultWriter(
    ProcessingSettings settings,
    IReadOnlyList<BandSettings> bands,
    string calibrationHash,
    Calibration calibration
)
{
    private const int MostProfileLevels = 400;
    private const int ProfileMarginCells = 6;

    private static readonly (Doubts Doubt, string Flag)[] Flags =
    [
        .. Enum.GetValues<Doubts>()
            .Skip(1)
            .Select(doubt => (doubt, JsonNamingPolicy.SnakeCaseLower.ConvertName(doubt.ToString()))),
    ];

    private static readonly string Software = typeof(ResultWriter).Assembly.GetName().Version!.ToString(3);

    private readonly string _settingsHash = settings.Hash;
    private readonly double? _calibrationErrorDb = calibration.ErrorDb(settings.Antenna);
    private readonly bool _failedItsChecks = calibration.Findings?.IsWeak(calibration.Target) == true;

    public static double[][] Rows(MuellerMatrix matrix)
    {
        // Seven digits of the largest element, which is all that single precision holds.
        double scale = Math.Pow(10, 6 - Math.Floor(Math.Log10(Math.Max(Math.Max(matrix[1, 1], matrix[2, 2]), 1e-15))));
        double[] Row(int row) => [Element(row, 1), Element(row, 2), Element(row, 3), Element(row, 4)];
        double Element(int row, int column) => Math.Round(matrix[row, column] * scale) / scale + 0.0;
        return [Row(1), Row(2), Row(3), Row(4)];
    }

    public List<ResultRecord> Results(Look look, Scatterometer radar, bool isAngleInDoubt, bool hasDrifted)
    {
        LookResult measured = radar.Result;
        LookStamp stamp = look.Stamp;
        NadirSnow? snow = settings.RetrieveNadirSnow ? NadirEchoes.Retrieve(measured, settings) : null;
        Estimate? water = snow?.WaterEquivalentMm is { Value: not null } known ? known : null;
        List<string> lookFlags = [.. stamp.Flags];
        if (isAngleInDoubt)
            lookFlags.Add(Flag.AngleMismatch);
        if (hasDrifted)
            lookFlags.Add(Flag.DriftUncorrected);
        if (_failedItsChecks || _calibrationErrorDb > CalibrationFindings.MostErrorDb)
            lookFlags.Add(Flag.WeakCalibration);
        List<ResultRecord> results = new(bands.Count);
        foreach ((int index, BandSettings band) in bands.Index())
        {
            BandResult result = measured.Bands[index];
            ChannelResult vv = result[Polarisation.Vv],
                hh = result[Polarisation.Hh],
                vh = result[Polarisation.Vh],
                hv = result[Polarisation.Hv];
            bool hasCoPolar = vv.Sigma0 > 0 && hh.Sigma0 > 0;
            results.Add(
                new ResultRecord
                {
                    Id = IdOf(look, $"band {band.Name}"),
                    Node = stamp.Node,
                    Time = stamp.Time,
                    Scan = stamp.Scan,
                    Radar = stamp.Radar,
                    Band = band.Name,
                    FreqGhz = Math.Round((band.StartGhz + band.StopGhz) / 2, 9),
                    StartGhz = band.StartGhz,
                    StopGhz = band.StopGhz,
                    IncidenceDeg = look.IncidenceDeg,
                    MeasuredIncidenceDeg = Rounded(stamp.MeasuredIncidenceDeg, 2),
                    RangeM = Rounded(measured.RangeM, 4),
                    SnowDepthM = measured.IsTracked ? Rounded(measured.SnowDepthM, 4) : null,
                    SnowDepthLowM = measured.IsTracked ? Rounded(measured.SnowDepthLowM, 4) : null,
                    SnowDepthHighM = measured.IsTracked ? Rounded(measured.SnowDepthHighM, 4) : null,
                    GateStartM = Rounded(result.GateStartM, 3),
                    GateStopM = Rounded(result.GateStopM, 3),
                    Sigma0VvDb = Db(vv.Sigma0),
                    Sigma0HhDb = Db(hh.Sigma0),
                    Sigma0VhDb = Db(vh.Sigma0),
                    Sigma0HvDb = Db(hv.Sigma0),
                    Sigma0VvLowDb = Db(vv.Sigma0Low),
                    Sigma0VvHighDb = Db(vv.Sigma0High),
                    Sigma0HhLowDb = Db(hh.Sigma0Low),
                    Sigma0HhHighDb = Db(hh.Sigma0High),
                    Sigma0VhLowDb = Db(vh.Sigma0Low),
                    Sigma0VhHighDb = Db(vh.Sigma0High),
                    Sigma0HvLowDb = Db(hv.Sigma0Low),
                    Sigma0HvHighDb = Db(hv.Sigma0High),
                    Looks = Rounded(result.Looks, 1),
                    Spots = measured.Spots,
                    SnrVvDb = Db(vv.Snr, 1),
                    SnrHhDb = Db(hh.Snr, 1),
                    SnrVhDb = Db(vh.Snr, 1),
                    SnrHvDb = Db(hv.Snr, 1),
                    Alpha = hasCoPolar ? Rounded(Math.Min(1, result.Mueller.Alpha), 4) : null,
                    ZetaDeg = hasCoPolar ? Rounded(result.Mueller.ZetaDeg, 2) : null,
                    CrossToCoDb = hasCoPolar && vh.Sigma0 > 0 && hv.Sigma0 > 0 ? Db(result.Mueller.CrossToCo) : null,
                    Mueller = hasCoPolar && radar.Setup.Channels == Channels.All ? Rows(result.Mueller) : null,
                    Sigma0FarVvDb = Db(vv.Sigma0Far),
                    Sigma0FarHhDb = Db(hh.Sigma0Far),
                    Sigma0FarVhDb = Db(vh.Sigma0Far),
                    Sigma0FarHvDb = Db(hv.Sigma0Far),
                    Sigma0FarVvLowDb = Db(vv.Sigma0FarLow),
                    Sigma0FarVvHighDb = Db(vv.Sigma0FarHigh),
                    Sigma0FarHhLowDb = Db(hh.Sigma0FarLow),
                    Sigma0FarHhHighDb = Db(hh.Sigma0FarHigh),
                    Sigma0FarVhLowDb = Db(vh.Sigma0FarLow),
                    Sigma0FarVhHighDb = Db(vh.Sigma0FarHigh),
                    Sigma0FarHvLowDb = Db(hv.Sigma0FarLow),
                    Sigma0FarHvHighDb = Db(hv.Sigma0FarHigh),
                    Sigma0SnowVvDb = Db(vv.Sigma0Snow),
                    Sigma0SnowHhDb = Db(hh.Sigma0Snow),
                    Sigma0SnowVhDb = Db(vh.Sigma0Snow),
                    Sigma0SnowHvDb = Db(hv.Sigma0Snow),
                    Sigma0GroundVvDb = Db(vv.Sigma0Ground),
                    Sigma0GroundHhDb = Db(hh.Sigma0Ground),
                    Sigma0GroundVhDb = Db(vh.Sigma0Ground),
                    Sigma0GroundHvDb = Db(hv.Sigma0Ground),
                    ExtinctionPerM = result.HasExtinction ? Rounded(result.ExtinctionPerM, 5) : null,
                    SnowDensityKgM3 = Rounded(snow?.DensityKgM3.Value, 0),
                    SnowWaterEquivalentMm = Rounded(water?.Value, 1),
                    SnowWaterEquivalentLowMm = Rounded(water?.Low, 1),
                    SnowWaterEquivalentHighMm = Rounded(water?.High, 1),
                    LatitudeDeg = stamp.LatitudeDeg,
                    LongitudeDeg = stamp.LongitudeDeg,
                    SettingsHash = _settingsHash,
                    CalibrationHash = calibrationHash,
                    CalibrationErrorDb = _calibrationErrorDb,
                    CalibrationError = _calibrationErrorDb is null ? "unknown" : null,
                    Software = Software,
                    BootId = stamp.BootId,
                    UptimeS = stamp.UptimeS,
                    Flags =
                    [
                        .. Flags
                            .Where(each => result.Doubts.HasFlag(each.Doubt))
                            .Select(each => each.Flag)
                            .Union(lookFlags)
                            .Union(snow?.Caveats.Select(caveat => caveat.Name) ?? []),
                    ],
                }
            );
        }
        return results;
    }

    public ProfileRecord Profile(Look look, Scatterometer radar)
    {
        LookResult measured = radar.Result;
        RangeProfile profile = measured.Profile;
        double startM = measured.Bands.Min(band => band.GateStartM),
            stopM = measured.Bands.Max(band => band.GateStopM);
        double marginM = ProfileMarginCells * profile.CellM;
        int first = profile.BinAt(Math.Max(0, startM - marginM)),
            count = Math.Min(profile.Bins, profile.BinAt(stopM + marginM) - first + 1);
        int merged = (count + MostProfileLevels - 1) / MostProfileLevels;
        float[] levelsDb = new float[count / merged];
        for (int level = 0; level < levelsDb.Length; level++)
        {
            double sum = 0;
            for (int bin = 0; bin < merged; bin++)
                sum += profile[first + level * merged + bin];
            levelsDb[level] = (float)(Db(sum / merged, 1) ?? -200);
        }
        return new ProfileRecord
        {
            Id = IdOf(look, "profile"),
            Node = look.Stamp.Node,
            Time = look.Stamp.Time,
            Scan = look.Stamp.Scan,
            Radar = look.Stamp.Radar,
            IncidenceDeg = look.IncidenceDeg,
            Polarisation = radar.Setup.PrimaryPolarisation.Name(),
            StartM = Math.Round(profile.RangeM(first + (merged - 1) / 2.0), 4),
            StepM = Math.Round(merged * profile.BinM, 7),
            LevelsDb = levelsDb,
            RangeM = measured.IsTracked ? Rounded(measured.RangeM, 4) : null,
            GateStartM = Rounded(startM, 3),
            GateStopM = Rounded(stopM, 3),
            BootId = look.Stamp.BootId,
            UptimeS = look.Stamp.UptimeS,
            Flags = look.Stamp.Flags,
        };
    }

    /// <summary>
    /// The same look with the same settings and calibration gives the same id, so that doing it twice stores it once.
    /// </summary>
    private string IdOf(Look look, string part)
    {
        LookStamp stamp = look.Stamp;

        // A node's scan is unique. Files have only their contents to tell one campaign from the next.
        string source = stamp.Scan ?? FormattableString.Invariant($"{stamp.Time:O} {Fingerprint.Of(look.Spots[0])}");

        // A node's look keeps the id that the node gave it, in every version, until somebody edits its angle.
        string view = look.View;
        string editedView = view == look.ViewAsTaken ? "" : $"\n{view}";
        return Fingerprint.IdOf(
            $"{stamp.Node}\n{source}\n{stamp.Index}\n{stamp.Radar}\n{part}\n{_settingsHash}\n{calibrationHash}{editedView}"
        );
    }

    private static double? Db(double power, int decimals = 3) => Rounded(Decibels.FromPower(power), decimals);

    private static double? Rounded(double? value, int decimals) =>
        value is { } number && double.IsFinite(number) ? Math.Round(number, decimals) + 0.0 : null;
}
