using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Layers;

/// <summary>Finds the snow's depth, with its interval, by fitting the echo at one trial depth after another.</summary>
internal sealed class DepthSearch(SceneSurvey survey, View view, EchoWindow window, PackShapes parts, PackFit fit)
{
    /// <summary>The ground may lie this share of the height lower than it should, as when a truck has parked on a rise.</summary>
    public const double MostBelowGround = 0.1;

    private const double MarginCells = 2.5;
    private const int EvenTrials = 8;

    // Trials go this far above the first echo. If the deepest still fits, so does any depth.
    private const double BeyondOnsetM = 1;

    // A depth whose interval is wider than this, or than this share of it, tells a user nothing.
    private const double WidestIntervalM = 0.5,
        WidestIntervalShare = 0.35;

    // What the model's few layers leave out, however many spots there are.
    private const double SurfaceErrorCells = 0.02,
        PackErrorWidths = 0.05;

    // Thin, faint snow echoes like bare ground. So that it is not ruled out, the upper bound of a bare look gives it the
    // benefit of the doubt.
    private const double ThinSnowFavour = 10,
        MostHiddenSnowM = 0.7;

    // Each allowance above is cautious, and together they would cover 98% of random towers. This brings that nearer to 90%.
    private const double IntervalShare = 0.83;

    private readonly DepthOdds _odds = new();
    private readonly RangeProfile _axis = survey.Echo;
    private double _leastM;
    private double _mostM;
    private double _widthM;

    /// <param name="mostDepthM">How far above the ground to search.</param>
    /// <param name="spots">The look's spots.</param>
    /// <param name="independent">How many of them count.</param>
    /// <param name="adviceM">The depth that another look found.</param>
    /// <param name="adviceErrorM">Its standard error here; 0 if there is none.</param>
    /// <param name="depth">Overwritten.</param>
    public void Find(double mostDepthM, KeptSpots spots, double independent, double adviceM, double adviceErrorM, Depth depth)
    {
        depth.Set(0, 0, mostDepthM);
        _leastM = -MostBelowGround * view.HeightM;
        if (
            !TryPlaceWindow(mostDepthM, out double onsetDepthM)
            || !window.Load(survey.Noise, independent, spots.NoiseSweeps, survey)
        )
            return;
        parts.Prepare(1);
        double bareErrorM = Elementary.Hypot(view.HeightErrorM, view.FallError * view.DepthPerFall(0));
        _odds.Begin(bareErrorM, adviceM, adviceErrorM, window.UsualDeviance);

        Try(0);
        Try(DepthOfCentroid());
        for (int step = -2; step <= 2; step++)
            Try(onsetDepthM + step * _widthM);
        if (adviceErrorM > 0)
            Try(adviceM);
        for (int step = 0; step <= EvenTrials; step++)
            Try(step == 0 ? _leastM : (step - 1) * _mostM / (EvenTrials - 1));
        while (_odds.Count < DepthOdds.MostTrials - 1 && _odds.TryChooseNext(_widthM / 50, out double nextM))
            TryExactly(nextM);
        if (mostDepthM > _mostM)
            _odds.Extend(mostDepthM);
        _odds.Sum(1);
        Conclude(mostDepthM, depth);
    }

    private void Conclude(double mostDepthM, Depth depth)
    {
        // Firn's top is its brightest part, so nothing leans its depth either way.
        double valueM = parts.HasUnderground ? _odds.Quantile(0.5) : _odds.Likeliest(),
            cosine = view.Footprint.CosIncidence;
        bool isPack = _odds.PackShare > 0.5 && valueM > 0;
        double perFall = view.DepthPerFall(valueM) * (isPack ? SurfaceShareOfTop(valueM) : 1);
        double modelErrorM = Elementary.Hypot(
                SurfaceErrorCells * _axis.CellM * cosine,
                _odds.PackShare * PackErrorWidths * _widthM
            ),
            moreM =
                Depth.Deviations * Elementary.Hypot(Elementary.Hypot(modelErrorM, view.SurveyErrorM), perFall * view.FallError);
        double lowM = valueM - IntervalShare * Elementary.Hypot(valueM - _odds.Quantile(0.05), moreM),
            highM = valueM + IntervalShare * Elementary.Hypot(_odds.Quantile(0.95) - valueM, moreM);
        bool isNarrow = highM - lowM < Elementary.Max(WidestIntervalM, WidestIntervalShare * valueM);
        if (!isPack && valueM < 3 * view.HeightErrorM + _widthM)
        {
            _odds.Sum(ThinSnowFavour);
            highM = Elementary.Max(highM, _odds.Quantile(0.95));
            isNarrow &= highM < MostHiddenSnowM;
        }

        depth.Set(valueM, lowM, Elementary.Min(highM, (view.HeightM + mostDepthM) / 2));
        depth.IsPack = isPack;
        depth.PerFall = perFall;

        // A best depth at an end of the search says only that the true one lies beyond it.
        bool isInside = valueM > _leastM + _widthM / 10 && (valueM < mostDepthM - _widthM / 10 || valueM < _widthM);
        depth.IsSeen = isInside && isNarrow;
        double usual = window.UsualDeviance;
        depth.IsMisfit = _odds.LeastDeviance > usual + 4 * Elementary.Sqrt(2 * usual) + 4;
    }

    private double SurfaceShareOfTop(double depthM)
    {
        Paint(depthM);
        parts.AddPack(depthM);
        fit.Fit();
        double surface = fit.WeightOf(PackShapes.Surface);
        return 0.5 + 0.5 * Elementary.Ratio(surface, surface + fit.WeightOf(PackShapes.FirstSlab));
    }

    private bool TryPlaceWindow(double mostDepthM, out double onsetDepthM)
    {
        Footprint footprint = view.Footprint;
        double marginM = MarginCells * _axis.CellM,
            heightM = view.HeightM;
        double farM = Elementary.Max(view.GroundFarEdgeM(_leastM), view.GroundFarEdgeM(mostDepthM)) + marginM;
        int first = _axis.BinAt(Elementary.Max(0, NearestM(mostDepthM) - marginM)),
            last = Elementary.Min(_axis.BinAt(farM), first + _axis.Bins - 1);
        double peak = 0,
            total = 0;
        for (int bin = first; bin <= last; bin++)
        {
            peak = Elementary.Max(peak, survey.Signal(bin));
            total += survey.Signal(bin);
        }

        onsetDepthM = 0;
        if (peak <= survey.LeastClearSignal)
            return false;
        int onset = first,
            end = first;
        while (survey.Signal(onset) <= Elementary.Max(10 * EchoWindow.LeastLevel * peak, survey.LeastClearSignal))
            onset++;
        for (double sum = 0; end < last && sum < 0.99 * total; end++)
            sum += survey.Signal(end);

        double airM = Elementary.Clamp(_axis.RangeM(onset) * footprint.CosIncidence, heightM - mostDepthM, heightM - _leastM);
        _widthM = Elementary.Hypot(footprint.WidthM(airM, 0), Pulse.WidthCells * _axis.CellM) * footprint.CosIncidence;
        onsetDepthM = heightM - airM - 2 * _widthM;
        _mostM = Elementary.Min(mostDepthM, Elementary.Max(0, heightM - airM) + BeyondOnsetM);
        first = Elementary.Max(first, Elementary.Min(onset, _axis.BinAt(NearestM(_mostM) - marginM)));
        end = Elementary.Min(last, Elementary.Max(end, onset) + Elementary.Round(marginM / _axis.BinM));
        window.Place(_axis, first, end - first + 1);

        double beyondM = Elementary.Min(farM + heightM, _axis.RangeM(first + _axis.Bins - 1));
        parts.HasUnderground = survey.ClearSignalBetween(farM, beyondM) > 0.03 * total;
        return true;
    }

    /// <summary>Where the echo of snow of a depth begins, with what comes from straight below if that can matter.</summary>
    private double NearestM(double depthM) =>
        view.Footprint.MirrorSigma0 > 1e-6
            ? Elementary.Min(view.HeightM - depthM, view.Footprint.NearEdgeM(view.HeightM - depthM, 0))
            : view.Footprint.NearEdgeM(view.HeightM - depthM, 0);

    /// <summary>The depth at which one surface would put the middle of its echo where the look has it.</summary>
    private double DepthOfCentroid()
    {
        double depthM = view.HeightM - window.RangeM(Centroid(window.Signal)) * view.Footprint.CosIncidence;
        depthM = Elementary.Clamp(depthM, _leastM, _mostM);
        parts.PaintSurface(depthM);
        double earlyM = (Centroid(parts.Shapes[PackShapes.Surface]) - Centroid(window.Signal)) * window.StepM;
        return depthM + earlyM * view.Footprint.CosIncidence;
    }

    private double Centroid(float[] powers)
    {
        double sum = 0,
            moment = 0;
        for (int bin = 0; bin < window.Count; bin++)
        {
            sum += powers[bin];
            moment += bin * powers[bin];
        }

        return Elementary.Ratio(moment, sum);
    }

    private void Try(double depthM)
    {
        depthM = Elementary.Clamp(depthM, _leastM, _mostM);
        if (!_odds.HasTrialNear(depthM, depthM == _mostM ? 1e-6 : _widthM / 4))
            TryExactly(depthM);
    }

    private void TryExactly(double depthM)
    {
        Paint(depthM);
        double surface = fit.Fit(),
            pack = DepthOdds.Untried;
        if (depthM >= 0 || parts.HasUnderground)
        {
            parts.AddPack(depthM);
            pack = Elementary.Min(surface, fit.Fit());
        }

        _odds.Add(depthM, surface, pack);
    }

    private void Paint(double depthM)
    {
        parts.PaintSurface(depthM);
        parts.AddSurfaceMirror(depthM);
    }
}
