using SnowRadar.Edge.Fitting;
using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Physics;
using SnowRadar.Physics.Volumes;

namespace SnowRadar.Cli.Models;

/// <summary>From flags to Yurchak's two ways of getting depth out of σ⁰.</summary>
internal static class DepthModels
{
    public const string Position = "position";

    private const double UsualErrorDb = 0.5;

    public static IEnumerable<Answer> Depth(Inputs inputs)
    {
        if (inputs.Optional("difference-db") is not null)
            return [FromTwoFrequencies(inputs)];
        if (inputs.Text("transect") is not { } path)
            return
            [
                Normalised(
                    new Answer(),
                    inputs,
                    inputs.Optional("sigma0-db") ?? throw new InputException("give --sigma0-db, --transect or --difference-db."),
                    inputs["incidence-deg"]
                ),
            ];
        return Transect(inputs.Sigma0Rows(path), inputs);
    }

    private static IEnumerable<Answer> Transect(IReadOnlyList<Sigma0Row> rows, Inputs inputs)
    {
        List<Caveat> caveats =
        [
            new("ground_ignored", "All of σ⁰ is taken as the snow's. Where the ground shows through, the depth is too large."),
        ];
        if (rows.DistinctBy(row => (row.FreqGhz, row.Band)).Count() > 1)
            caveats.Add(
                new("mixed_frequencies", "The table has several frequencies, but --saturation-db can be right for only one.")
            );
        Dictionary<int, int> placeOfLine = rows.Select(row => row.Line)
            .Distinct()
            .Index()
            .ToDictionary(line => line.Item, line => line.Index + 1);
        return rows.SelectMany(row => row.Values.Where(value => value.Polarisation is "vv" or "hh"), AnswerOf);

        Answer AnswerOf(Sigma0Row row, Sigma0Value value)
        {
            double incidenceDeg = row.IncidenceDeg ?? inputs["incidence-deg"];
            var answer = new Answer
            {
                [Position] = row.Position ?? placeOfLine[row.Line],
                Row =
                {
                    ["time"] = row.Time?.UtcDateTime,
                    ["band"] = row.Band,
                    ["polarisation"] = value.Polarisation,
                },
                ["freq_ghz"] = row.FreqGhz,
                ["incidence_deg"] = incidenceDeg,
                ["sigma0_db"] = value.Db,
            };
            return Normalised(answer, inputs, value.Db, incidenceDeg).Doubting(Sigma0Observations.CaveatsOf(row.Flags), caveats);
        }
    }

    private static Answer Normalised(Answer answer, Inputs inputs, double sigma0Db, double incidenceDeg)
    {
        Estimate depth = NormalisedDepthYurchak2009.From(
            sigma0Db,
            inputs["saturation-db"],
            incidenceDeg,
            inputs.Optional("error-db") ?? UsualErrorDb
        );
        answer.With("normalised_depth", "", depth);
        return inputs.Optional("extinction-per-m") is { } extinction
            ? answer.With("depth", "_m", depth.Times(2 * NearRangeBaumgartner2002.TwoWayPenetrationM(extinction)))
            : answer;
    }

    private static Answer FromTwoFrequencies(Inputs inputs)
    {
        Func<double, double> pathM = inputs.Optional("grain-radius-m") is { } radiusM
            ? freqGhz => 1 / inputs.Grains(freqGhz).Coefficients(radiusM, inputs["density-kg-m3"]).ExtinctionPerM
            : TwoFrequencyYurchak2009.PowerLaw(
                inputs.Optional("path-coefficient-m") ?? TwoFrequencyYurchak2009.PathCoefficientM,
                inputs.Optional("path-exponent") ?? TwoFrequencyYurchak2009.PathExponent
            );
        var model = new TwoFrequencyYurchak2009(inputs["low-freq-ghz"], inputs["high-freq-ghz"], pathM);
        Estimate slant = model.SlantDepthM(inputs["difference-db"], inputs.Optional("error-db") ?? UsualErrorDb);
        Answer answer = new Answer
        {
            ["spectral_ratio_db"] = model.SpectralRatioDb(inputs["difference-db"]),
            ["saturation_ratio_db"] = model.SaturationDb,
        }.With("slant_depth", "_m", slant);
        if (inputs.Optional("incidence-deg") is not { } incidenceDeg)
            return answer;
        return incidenceDeg is >= 0 and < 90
            ? answer.With("depth", "_m", slant.Times(double.CosPi(incidenceDeg / 180)))
            : throw new InputException("--incidence-deg must be 0 (nadir) or more and below 90.");
    }
}
