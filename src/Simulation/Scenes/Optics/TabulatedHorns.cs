using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes.Optics;

/// <summary>Horns with a round pattern, sidelobes and all. Beyond a cut's last angle there is no power.</summary>
internal sealed class TabulatedHorns : Horns
{
    private const double NoGainDb = -150,
        FaintestDb = -50;

    private readonly double[] _frequenciesGhz;
    private readonly Cut[] _cuts;

    public TabulatedHorns(IReadOnlyList<double[]> pattern, double baselineM)
        : base(baselineM)
    {
        IGrouping<double, double[]>[] cuts = [.. pattern.GroupBy(row => row[0]).OrderBy(cut => cut.Key)];
        _frequenciesGhz = [.. cuts.Select(cut => cut.Key)];
        _cuts =
        [
            .. cuts.Select(cut => new Cut(
                [.. cut.Select(row => Math.Pow(double.DegreesToRadians(row[1]), 2))],
                [.. cut.Select(row => row[2] - cut.First()[2])]
            )),
        ];
    }

    public override LogGain GainAt(Polarisation polarisation, double frequencyHz)
    {
        (int below, int above, double share) = Bracket(_frequenciesGhz, frequencyHz / 1e9);
        double GainDb(OffAxis angle) =>
            share == 0 ? _cuts[below].GainDb(angle) : double.Lerp(_cuts[below].GainDb(angle), _cuts[above].GainDb(angle), share);
        return (in sight) =>
            Math.Log(10) / 20 * (sight.Out == sight.Back ? 2 * GainDb(sight.Out) : GainDb(sight.Out) + GainDb(sight.Back));
    }

    protected override double WidthRad(double frequencyHz)
    {
        (int below, int above, double share) = Bracket(_frequenciesGhz, frequencyHz / 1e9);
        return double.Lerp(_cuts[below].WidthRad(), _cuts[above].WidthRad(), share);
    }

    protected override double ReachRad(double frequencyHz) => _cuts.Max(cut => cut.ReachRad());

    /// <summary>Decibels are straight in the square of the angle, as they are in a main lobe.</summary>
    private sealed record Cut(double[] AnglesSquared, double[] GainsDb)
    {
        public double GainDb(OffAxis angle)
        {
            double squared = angle.UpSquared + angle.SideSquared;
            if (squared > AnglesSquared[^1])
                return NoGainDb;
            (int below, int above, double share) = Bracket(AnglesSquared, squared);
            return double.Lerp(GainsDb[below], GainsDb[above], share);
        }

        public double WidthRad()
        {
            int past = Array.FindIndex(GainsDb, gainDb => gainDb <= -3);
            return 2 * Math.Sqrt(past < 0 ? AnglesSquared[^1] : AnglesSquared[past] * -3 / GainsDb[past]);
        }

        public double ReachRad() =>
            Math.Sqrt(
                AnglesSquared[Math.Min(GainsDb.Length - 1, Array.FindLastIndex(GainsDb, gainDb => gainDb > FaintestDb) + 1)]
            );
    }
}
