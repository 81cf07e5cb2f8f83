using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Formats;
using SnowRadar.Formats.Clpx;
using SnowRadar.Physics;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Edge.Processing;

/// <summary>Between results and CLPX's .mdt files. Every parameter is derived from the Mueller matrix.</summary>
public static class MdtResults
{
    private const double NsPerM = 2e9 / FrequencyGrid.LightSpeedMPerS;

    // Subtracting noise can lift α somewhat above 1.
    private const double MostAlpha = 2;

    private static readonly (string Name, double Tolerance)[] Summary =
    [
        ("sig_vv", 0.01),
        ("sig_hh", 0.01),
        ("sig_vh", 0.01),
        ("sig_hv", 0.01),
        ("alpha_c", 0.001),
        ("zeta_c", 0.1),
        ("xpol/cop", 0.01),
    ];

    /// <param name="warn">Told where the file's summary line disagrees with its matrix.</param>
    public static ResultRecord Read(MdtFile file, string path, Action<string> warn)
    {
        if (file.Average[0][0] <= 0 || file.Average[1][1] <= 0)
            throw new InputException("M11 and M22 of the average are powers, and must be positive.", path);
        double[] derived = Derive(file.Average);
        if (derived[4] > MostAlpha)
            throw new InputException(
                Invariant($"the matrix gives α = {derived[4]:0.##}, and no echo has more than 1. Is the file damaged?"),
                path
            );
        foreach (
            (int index, double stated) in (file.Summary ?? [])
                .Index()
                .Where(each => !(Math.Abs(each.Item - derived[each.Index]) <= Summary[each.Index].Tolerance))
        )
            warn(
                Invariant(
                    $"the summary line says {Summary[index].Name} = {stated}. The matrix's {derived[index]:0.####} is used."
                )
            );

        (double centreGhz, double startGhz, double stopGhz) =
            file.Frequencies ?? throw new InputException("the header gives no frequencies.", path);
        double? Figure(int index) => double.IsFinite(derived[index]) ? Math.Round(derived[index], 6) : null;
        return new ResultRecord
        {
            Id = Path.GetFileNameWithoutExtension(path),
            Time = file.Time,
            Band = file.Band ?? Invariant($"{centreGhz} GHz"),
            FreqGhz = centreGhz,
            StartGhz = startGhz,
            StopGhz = stopGhz,
            IncidenceDeg = file.IncidenceDeg ?? throw new InputException("the header gives no incidence angle.", path),
            Spots = file.Spots,
            Sigma0VvDb = Figure(0),
            Sigma0HhDb = Figure(1),
            Sigma0VhDb = Figure(2),
            Sigma0HvDb = Figure(3),
            Alpha = Figure(4),
            ZetaDeg = Figure(5),
            CrossToCoDb = Figure(6),
            Mueller = file.Average,
        };
    }

    /// <param name="detail">Null where there are no sweeps, as at a station.</param>
    /// <returns>Null for a result with no Mueller matrix.</returns>
    public static MdtFile? ToFile(ResultRecord result, BandDetail? detail) =>
        result.Mueller is not { } average
            ? null
            : new MdtFile(average)
            {
                Time = result.Time,
                Band = result.Band,
                Frequencies = (result.FreqGhz, result.StartGhz, result.StopGhz),
                Points = detail?.Points,
                Spots = result.Spots,
                Comment =
                    $"SnowRadar result {result.Id}; time in UTC; flags: {string.Join(' ', result.Flags.DefaultIfEmpty("none"))}",
                HeightM = result.RangeM * double.CosPi(result.IncidenceDeg / 180) + (result.SnowDepthM ?? 0),
                IncidenceDeg = result.IncidenceDeg,
                Gate = result is { GateStartM: { } startM, GateStopM: { } stopM } ? (startM * NsPerM, stopM * NsPerM) : null,
                Spectrum =
                [
                    .. detail?.Matrices.Select(
                        (matrix, index) => ((detail.Points - detail.Matrices.Count) / 2 + index, matrix.Mueller)
                    ) ?? [],
                ],
                Summary = Derive(average) is var derived && derived.All(double.IsFinite) ? derived : null,
            };

    private static double[] Derive(double[][] rows)
    {
        var matrix = new MuellerMatrix();
        for (int i = 0; i < 16; i++)
            matrix[1 + i / 4, 1 + i % 4] = rows[i / 4][i % 4];
        Polarisation[] order = [Polarisation.Vv, Polarisation.Hh, Polarisation.Vh, Polarisation.Hv];
        return
        [
            .. order.Select(each => Decibels.FromPower(matrix.Sigma0(each))),
            matrix.Alpha,
            matrix.ZetaDeg,
            Decibels.FromPower(matrix.CrossToCo),
        ];
    }
}
