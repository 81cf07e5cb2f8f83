using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>
/// The probability of each depth, from trials of two models: one surface (bare ground, or snow too wet to see into), and a
/// pack over the ground.
/// </summary>
internal sealed class DepthOdds
{
    public const int MostTrials = 40;

    /// <summary>The deviance of a model that was not tried.</summary>
    public const double Untried = 1e12;

    // Before the echo is seen. A pack's share is cut for the freedom that its many parts have to fit speckle.
    private const double BareOdds = 0.3,
        WetOdds = 0.25,
        PackOdds = 0.45 * 0.1,
        BelowGroundOdds = 0.003;

    // Half of all packs are shallower than this.
    private const double UsualDepthM = 2;

    // How often another look's depth has nothing to do with this one's, as under a drift.
    private const double AdviceWrong = 0.005;

    private readonly double[] _depthsM = new double[MostTrials];
    private readonly double[] _surfaces = new double[MostTrials];
    private readonly double[] _packs = new double[MostTrials];
    private readonly double[] _logSurfacePriors = new double[MostTrials];
    private readonly double[] _logPackPriors = new double[MostTrials];
    private readonly double[] _logDensities = new double[MostTrials];
    private readonly double[] _packShares = new double[MostTrials];
    private readonly double[] _masses = new double[MostTrials];
    private double _bareErrorM;
    private double _adviceM;
    private double _adviceErrorM;
    private double _usualDeviance;

    public int Count { get; private set; }

    /// <summary>The least deviance of any trial.</summary>
    public double LeastDeviance { get; private set; }

    /// <summary>The probability that there is more than one surface. Valid after <see cref="Sum"/>.</summary>
    public double PackShare { get; private set; }

    /// <param name="bareErrorM">How far from 0 the depth of bare ground may come out.</param>
    /// <param name="adviceM">The depth that another look found.</param>
    /// <param name="adviceErrorM">Its standard error here; 0 if there is none.</param>
    /// <param name="usualDeviance">What speckle alone gives.</param>
    public void Begin(double bareErrorM, double adviceM, double adviceErrorM, double usualDeviance)
    {
        Count = 0;
        LeastDeviance = Untried;
        _bareErrorM = bareErrorM;
        _adviceM = adviceM;
        _adviceErrorM = adviceErrorM;
        _usualDeviance = usualDeviance;
    }

    public bool HasTrialNear(double depthM, double withinM)
    {
        for (int trial = 0; trial < Count; trial++)
        {
            if (Elementary.Abs(_depthsM[trial] - depthM) < withinM)
                return true;
        }

        return false;
    }

    public void Add(double depthM, double surfaceDeviance, double packDeviance)
    {
        int place = Count++;
        for (; place > 0 && _depthsM[place - 1] > depthM; place--)
        {
            _depthsM[place] = _depthsM[place - 1];
            _surfaces[place] = _surfaces[place - 1];
            _packs[place] = _packs[place - 1];
            _logSurfacePriors[place] = _logSurfacePriors[place - 1];
            _logPackPriors[place] = _logPackPriors[place - 1];
        }

        double beyond = UsualDepthM + Elementary.Abs(depthM),
            anyDepth = UsualDepthM / (beyond * beyond);
        double advice = _adviceErrorM > 0 ? Normal(depthM - _adviceM, _adviceErrorM) + AdviceWrong * anyDepth : anyDepth;
        double surface = BareOdds * Normal(depthM, _bareErrorM) / anyDepth + (depthM < 0 ? BelowGroundOdds : WetOdds);
        _depthsM[place] = depthM;
        _surfaces[place] = surfaceDeviance;
        _packs[place] = packDeviance;
        _logSurfacePriors[place] = Elementary.Log(advice * surface);
        _logPackPriors[place] = Elementary.Log(advice * PackOdds);
        LeastDeviance = Elementary.Min(LeastDeviance, Elementary.Min(surfaceDeviance, packDeviance));
    }

    /// <summary>Gives a depth that was not tried the deviances of the deepest that was.</summary>
    public void Extend(double depthM) => Add(depthM, Untried, _packs[Count - 1]);

    /// <summary>The middle of the gap that may hide most probability.</summary>
    /// <returns>False once every gap that matters is narrow beside the whole spread, or than <paramref name="leastM"/>.</returns>
    public bool TryChooseNext(double leastM, out double depthM)
    {
        double greatest = Weigh(0),
            most = 0,
            whole = 0;
        depthM = 0;
        for (int gap = 0; gap + 1 < Count; gap++)
        {
            double widthM = _depthsM[gap + 1] - _depthsM[gap];

            // Tempered, since a peak can stand between two trials that are both far down its sides.
            double below = (greatest - Elementary.Max(_logDensities[gap], _logDensities[gap + 1])) / 3;
            double hidden = widthM / (1 + below * (1 + below * (0.5 + below / 6)));
            whole += hidden;
            if (hidden <= most || widthM < leastM)
                continue;
            most = hidden;
            depthM = _depthsM[gap] + widthM / 2;
        }

        return most > whole / 8;
    }

    /// <param name="packFavour">Multiplies the odds of a pack.</param>
    public void Sum(double packFavour)
    {
        double greatest = Weigh(Elementary.Log(packFavour)),
            packs = 0;
        _masses[0] = 0;
        for (int gap = 0; gap + 1 < Count; gap++)
        {
            double rise = _logDensities[gap + 1] - _logDensities[gap];
            double before = Elementary.Exp(_logDensities[gap] - greatest),
                after = Elementary.Exp(_logDensities[gap + 1] - greatest);
            double mass = (_depthsM[gap + 1] - _depthsM[gap]) * (Elementary.Abs(rise) < 1e-6 ? before : (after - before) / rise);
            _masses[gap + 1] = _masses[gap] + mass;
            packs += mass * Elementary.Ratio(before * _packShares[gap] + after * _packShares[gap + 1], before + after);
        }

        PackShare = Elementary.Ratio(packs, _masses[Count - 1]);
    }

    /// <summary>The depth below which a share of the probability lies. Between trials its logarithm is a straight line.</summary>
    public double Quantile(double share)
    {
        double wanted = share * _masses[Count - 1];
        int gap = 0;
        while (gap + 2 < Count && _masses[gap + 1] < wanted)
            gap++;
        if (Count < 2)
            return _depthsM[0];
        double part = Elementary.Ratio(wanted - _masses[gap], _masses[gap + 1] - _masses[gap]),
            rise = _logDensities[gap + 1] - _logDensities[gap];
        double place =
            Elementary.Abs(rise) < 1e-6 ? part
            : rise < 0 ? Elementary.Log(1 - part + part * Elementary.Exp(rise)) / rise
            : 1 + Elementary.Log(part + (1 - part) * Elementary.Exp(-rise)) / rise;
        return _depthsM[gap] + Elementary.Clamp(place, 0, 1) * (_depthsM[gap + 1] - _depthsM[gap]);
    }

    /// <summary>
    /// The middle of the shortest span that holds half the probability. The median would lean deep, since a greater depth with a
    /// fainter top fits nearly as well.
    /// </summary>
    public double Likeliest()
    {
        const int Steps = 10;
        double weights = 0,
            middle = 0;
        for (int step = 0; step < Steps; step++)
        {
            // Spans that are nearly as short count too, or the value would leap about on a flat top.
            double from = (step + 0.5) / (2 * Steps),
                spanM = Quantile(from + 0.5) - Quantile(from) + 1e-6,
                cube = spanM * spanM * spanM;
            weights += 1 / (cube * cube);
            middle += (from + 0.25) / (cube * cube);
        }

        return Quantile(middle / weights);
    }

    private static double Normal(double offset, double error) =>
        Elementary.Exp(-offset * offset / (2 * error * error)) / (2.5066 * error);

    /// <returns>The greatest logarithm of the density.</returns>
    private double Weigh(double logPackFavour)
    {
        // Where even the best model fits worse than speckle explains, the differences between trials mean less.
        double perDeviance = 0.5 / Elementary.Max(1, LeastDeviance / Elementary.Max(3, _usualDeviance)),
            greatest = double.MinValue;
        for (int trial = 0; trial < Count; trial++)
        {
            double surface = _logSurfacePriors[trial] - perDeviance * (_surfaces[trial] - LeastDeviance),
                pack = logPackFavour + _logPackPriors[trial] - perDeviance * (_packs[trial] - LeastDeviance);
            double apart = Elementary.Abs(surface - pack),
                lesser = apart > 12 ? 0 : Elementary.Exp(-apart);
            _logDensities[trial] = Elementary.Max(surface, pack) + (lesser > 0 ? Elementary.Log(1 + lesser) : 0);
            _packShares[trial] = (pack > surface ? 1 : lesser) / (1 + lesser);
            greatest = Elementary.Max(greatest, _logDensities[trial]);
        }

        return greatest;
    }
}
