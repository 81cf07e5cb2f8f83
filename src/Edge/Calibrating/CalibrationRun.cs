using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;
using static System.FormattableString;

namespace SnowRadar.Edge.Calibrating;

/// <summary>One radar's calibration and its checks, step by step. A check that cannot be made leaves a warning.</summary>
/// <param name="reflector">Where the fixed reflector is, if there is one.</param>
internal sealed class CalibrationRun(SweepTaker taker, ICalibrationCrew crew, TargetSettings target, Pointing? reflector)
{
    // A survey that would move the target by more than this share of its range has found some other mistake.
    private const double MostRangeShare = 0.1;

    private const double NotableBeamDb = 0.5,
        NotableSlopeDeg = 1.5,
        LeastMoveM = 0.1;

    // A search needs a quarter of the sweeps, since it takes the echo's peak and not its spectrum.
    private const int SearchShare = 4;

    private readonly RadarSettings _radar = taker.Settings;
    private readonly (double EPlaneDeg, double HPlaneDeg)? _widths = taker.Settings.Processing.Antenna.WidthsDegAt(
        taker.Settings.Grid.CentreHz()
    );
    private readonly List<string> _warnings = [],
        _weaknesses = [];

    private double? WidthDeg =>
        Math.Sqrt((_widths?.EPlaneDeg * _widths?.HPlaneDeg) ?? double.NaN) is > 0 and var width ? width : null;

    /// <param name="second">Null for one place only.</param>
    /// <param name="surveyAzimuthsDeg">The spots of a survey; null if the ground is not known to be bare.</param>
    public async Task<CalibrationOutcome> RunAsync(TargetPlace? second, IReadOnlyList<double?>? surveyAzimuthsDeg)
    {
        Placing first = await MeasureAsync(new TargetPlace(target.RangeM, _radar.TargetPointing), isFirst: true);
        Placing? other = second is null ? null : await TryAsync("The second place", () => MeasureAsync(second, isFirst: false));
        GroundSurvey? survey = surveyAzimuthsDeg is null
            ? null
            : await TryAsync("The survey", () => SurveyAsync(first.Processor, surveyAzimuthsDeg));

        (TargetSettings surveyed, double? rangeErrorM) = survey is null ? (target, null) : Reconcile(survey);
        Calibration calibration = first.Processor.Calibration with { Target = surveyed };
        BeamPeak?[] peaks = [first.Peak, other?.Peak];
        var findings = new CalibrationFindings
        {
            AimLossDb = first.Peak?.LossDb,
            EPlaneDeg = peaks.Average(peak => peak?.EPlaneDeg),
            HPlaneDeg = peaks.Average(peak => peak?.HPlaneDeg),
            RepeatDb = other is null ? null : Compare(first with { Processor = new(_radar.Processing, calibration) }, other),
            RangeErrorM = rangeErrorM,
        };
        Judge(findings, hasSecond: second is not null);
        return new CalibrationOutcome(
            new RadarProcessor(
                _radar.Processing,
                calibration with
                {
                    Findings = findings == new CalibrationFindings() ? null : findings,
                }
            ),
            _weaknesses,
            _warnings
        )
        {
            OffAimDeg = first.Peak?.OffDeg,
            SetWidths = _widths,
            Survey = survey,
        };
    }

    private async Task<Placing> MeasureAsync(TargetPlace place, bool isFirst)
    {
        TargetSettings placed = target with { RangeM = place.RangeM };
        int sweeps = SweepTaker.SweepsFor(_radar, placed);
        if (place.Pointing is { } pointing)
            await taker.PointAsync(pointing);
        await crew.PlaceAsync(place);
        BeamPeak? peak = null;
        if (place.Pointing is { } start && WidthDeg is { } widthDeg)
        {
            crew.Announce("Stand clear: the antenna moves about the target, to find the beam's peak.");
            peak = await new BeamSearch(taker, place.RangeM, widthDeg, sweeps / SearchShare).RunAsync(start);
        }

        Sweep echo = await taker.SweepAsync(sweeps);
        Sweep? reference = isFirst && taker.HasLoop ? await taker.SweepAsync(sweeps, SignalPath.Loop) : null;
        await crew.RemoveAsync();
        Sweep background = await taker.SweepAsync(sweeps);
        if (isFirst && reference is null && reflector is { } towards)
        {
            await taker.PointAsync(towards);
            reference = await taker.SweepAsync(sweeps);
        }

        var processor = new RadarProcessor(_radar.Processing, new Calibration(placed, echo, background, reference));
        double strayM = _radar.Grid.Unwrapped((peak?.RawRangeM - processor.Quality.CableM - place.RangeM) ?? 0);
        if (Math.Abs(strayM) <= target.SizeM + 2 * _radar.Grid.RangeCellM)
            return new Placing(processor, peak, peak?.Pointing ?? place.Pointing);
        _weaknesses.Add(
            Invariant(
                $"The search for the beam's peak followed an echo {Math.Abs(strayM):0.0} m from the target's. Clear the beam."
            )
        );
        return new Placing(processor, null, peak?.Pointing);
    }

    private Task<GroundSurvey> SurveyAsync(RadarProcessor processor, IReadOnlyList<double?> azimuthsDeg)
    {
        double widthDeg = WidthDeg ?? throw new InputException("it needs a beam, and not a plane wave.");
        crew.Announce("Stand clear, and off the ground in view: the antenna surveys it.");
        return new BareGroundSurvey(taker, azimuthsDeg, processor.Quality.CableM, widthDeg).RunAsync();
    }

    private async Task<T?> TryAsync<T>(string check, Func<Task<T>> run)
        where T : class
    {
        try
        {
            return await run();
        }
        catch (Exception failure) when (failure is InputException or DeviceException)
        {
            _warnings.Add($"{check} gave no check: {failure.Message}");
            return null;
        }
    }

    /// <summary>
    /// The radar measures only the difference between the height and the target's range. The height is believed, since a
    /// plumb line is surer than a tape to a sphere in the air, and since depths are then right.
    /// </summary>
    private (TargetSettings Target, double? RangeErrorM) Reconcile(GroundSurvey survey)
    {
        ProcessingSettings site = _radar.Processing;
        if (Math.Abs(survey.SlopeDeg - site.SlopeDeg) > Math.Max(NotableSlopeDeg, survey.SlopeErrorDeg))
            _warnings.Add(
                Invariant(
                    $"The ground slopes by {survey.SlopeDeg:0.0}° ± {survey.SlopeErrorDeg:0.0}°, and not by {site.SlopeDeg}°. Set slope_deg under [site]."
                )
            );

        double rangeM = Math.Round(target.RangeM - survey.RangeExcessM, 3);
        string either = Invariant(
            $"Either the target stood at {rangeM:0.00} m and not at {target.RangeM} m, or the antenna is {survey.HeightM:0.00} m high and not {site.HeightM} m."
        );
        if (Math.Abs(survey.RangeExcessM) > MostRangeShare * target.RangeM + survey.RangeErrorM)
        {
            _weaknesses.Add($"{either} Measure both again.");
            return (target, null);
        }

        if (Math.Abs(survey.RangeExcessM) > survey.RangeErrorM)
            _warnings.Add(
                $"{either} The range has been corrected. If it is height_m that is wrong, correct it and calibrate again."
            );

        // Where the two tapes disagree, some doubt stays as to which was wrong.
        return (
            target with
            {
                RangeM = rangeM,
                EnteredRangeM = target.RangeM,
            },
            double.Hypot(survey.RangeErrorM, survey.RangeExcessM / 2)
        );
    }

    private double? Compare(Placing first, Placing second)
    {
        double rangeM = first.Processor.Calibration.Target.RangeM,
            risenM = rangeM * double.DegreesToRadians((second.Pointing?.IncidenceDeg - first.Pointing?.IncidenceDeg) ?? 0);
        double leastM = Math.Max(LeastMoveM, FrequencyGrid.LightSpeedMPerS / _radar.Grid.StartHz / 2);
        if (double.Hypot(PlaceComparison.SecondRangeM(first.Processor, second.Processor) - rangeM, risenM) >= leastM)
            return PlaceComparison.DifferenceDb(
                _radar,
                first.Processor,
                second.Processor,
                (second.Peak?.LossDb - first.Peak?.LossDb) ?? 0
            );
        _warnings.Add(Invariant($"The second place gave no check: the target had moved by less than {leastM:0.00} m."));
        return null;
    }

    private void Judge(CalibrationFindings findings, bool hasSecond)
    {
        if (findings.AimLossDb is null)
        {
            _warnings.Add(
                "The aim was not checked, so the calibration's error is unknown. "
                    + (
                        WidthDeg is null ? "A plane wave has no peak to find."
                        : _radar.TargetPointing?.AzimuthDeg is null
                            ? "That takes a mount that tilts and turns, and incidence_deg and azimuth_deg under [radar.calibration]."
                        : "The mount has no room to move round the target, or no echo rose and fell as it did."
                    )
            );
        }

        if (!hasSecond)
            _warnings.Add(
                "Bounce and support were not checked, so the calibration's error is unknown. Set second_range_m under [radar.calibration]."
            );
        if (
            findings.BeamBiasDb(_radar.Processing.Antenna, _radar.Grid.CentreHz()) is { } biasDb
            && Math.Abs(biasDb) > NotableBeamDb
        )
        {
            _warnings.Add(
                Invariant(
                    $"The beam is {findings.EPlaneDeg:0.0}° by {findings.HPlaneDeg:0.0}°, and not {_widths?.EPlaneDeg:0.0}° by {_widths?.HPlaneDeg:0.0}°, so σ⁰ reads {Math.Abs(biasDb):0.0} dB {(biasDb > 0 ? "high" : "low")}. "
                ) + "Set e_plane_deg and h_plane_deg under [radar.antenna]; the calibration can stay."
            );
        }
    }

    /// <param name="Pointing">Of the antenna, when the echo was taken.</param>
    private sealed record Placing(RadarProcessor Processor, BeamPeak? Peak, Pointing? Pointing);
}
