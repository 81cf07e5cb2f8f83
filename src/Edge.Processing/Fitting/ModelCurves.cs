using SnowRadar.Physics.Retrievals;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Fitting;

/// <summary>A fitted model in the form of results, to be drawn over the measured ones.</summary>
public static class ModelCurves
{
    private const int CurvePoints = 40;

    /// <remarks>The fit is to σ⁰_far where there is one, so the curves are moved by what lies between that and σ⁰.</remarks>
    /// <returns>For each frequency of the results, the model at their own angles and at even steps between them.</returns>
    public static IReadOnlyList<ResultRecord> Through(IReadOnlyList<ResultRecord> results, Sigma0Fit fit)
    {
        double least = results.Min(result => result.IncidenceDeg),
            most = results.Max(result => result.IncidenceDeg);
        IEnumerable<double> angles = Enumerable
            .Range(0, CurvePoints)
            .Select(i => least + (most - least) * i / CurvePoints)
            .Union(results.Select(result => result.IncidenceDeg));
        return
        [
            .. from band in results.DistinctBy(result => result.FreqGhz)
            from angle in angles
            select new ResultRecord
            {
                Id = "model",
                Band = band.Band,
                FreqGhz = band.FreqGhz,
                StartGhz = band.StartGhz,
                StopGhz = band.StopGhz,
                IncidenceDeg = angle,
                Sigma0VvDb =
                    fit.ModelDb(new View(band.FreqGhz, angle, IsHh: false))
                    + NearDb(band, angle, each => each.Sigma0VvDb - each.Sigma0FarVvDb),
                Sigma0HhDb =
                    fit.ModelDb(new View(band.FreqGhz, angle, IsHh: true))
                    + NearDb(band, angle, each => each.Sigma0HhDb - each.Sigma0FarHhDb),
            },
        ];

        double NearDb(ResultRecord band, double angle, Func<ResultRecord, double?> gapDb)
        {
            ResultRecord[] own = [.. results.Where(each => each.FreqGhz == band.FreqGhz).OrderBy(each => each.IncidenceDeg)];
            ResultRecord below = own.LastOrDefault(each => each.IncidenceDeg <= angle, own[0]),
                above = own.FirstOrDefault(each => each.IncidenceDeg >= angle, own[^1]);
            double spanDeg = above.IncidenceDeg - below.IncidenceDeg;
            return double.Lerp(gapDb(below) ?? 0, gapDb(above) ?? 0, spanDeg > 0 ? (angle - below.IncidenceDeg) / spanDeg : 0);
        }
    }
}
