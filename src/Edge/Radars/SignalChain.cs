using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Physics;

namespace SnowRadar.Edge.Radars;

/// <summary>A radar's levels by the radar equation, from its settings. All are at the analyser's receiver.</summary>
public sealed class SignalChain(RadarSettings radar)
{
    private const double ThermalDbmPerHz = -174,
        FigureBandwidthHz = 1000;

    // A horn's gain over that of a Gaussian beam of its width.
    private const double Efficiency = 0.7;

    private const double DbPerPowerLevel = 3,
        MostPowerLevel = 3;
    private const double OneAntennaIsolationDb = 20,
        TwoHornsIsolationDb = 40,
        UsualLoopLossDb = 40;

    private readonly ChainSettings _chain = radar.Chain;
    private readonly AnalyserFigures _usual = AnalyserFigures.Of(radar.Analyser.Driver);

    /// <summary>What would arrive if the antenna's two terminals were joined by a perfect cable.</summary>
    public double ThroughDbm => AntennaDbm - _chain.ReceiveLossDb + _chain.ReceiveGainDb;

    /// <summary>At each point of one sweep, before <c>averages</c>.</summary>
    public double NoiseDbm =>
        Decibels.FromPower(
            (
                Decibels.ToPower(_chain.NoiseFloorDbm ?? _usual.NoiseFloorDbm) / FigureBandwidthHz
                + Decibels.ToPower(ThermalDbmPerHz + _chain.NoiseFigureDb + _chain.ReceiveGainDb)
            )
                * radar.Analyser.IfBandwidthHz
                / radar.Analyser.PointAverages
        );

    public double MostInputDbm => _chain.MostInputDbm ?? _usual.MostInputDbm;

    internal Antenna Antenna { get; } = radar.Processing.Antenna.Create();

    /// <summary>What is fed to the antenna.</summary>
    internal double AntennaDbm =>
        (
            _chain.SourceDbm
            ?? radar.Analyser.PowerDbm
            ?? _usual.SourceDbm - DbPerPowerLevel * (MostPowerLevel - (radar.Analyser.PowerLevel ?? MostPowerLevel))
        )
        + _chain.TransmitGainDb
        - _chain.TransmitLossDb;

    internal double AveragedNoiseDbm => NoiseDbm - Decibels.FromPower(radar.Analyser.Averages);

    internal double FeedThroughDbm =>
        ThroughDbm
        - (_chain.IsolationDb ?? (radar.Processing.Antenna.BaselineM > 0 ? TwoHornsIsolationDb : OneAntennaIsolationDb));

    internal double LoopDbm => ThroughDbm - (_chain.LoopLossDb ?? UsualLoopLossDb);

    internal double DrawW => _chain.DrawW ?? _usual.DrawW;

    /// <summary>One sweep in all polarisations, with its averages.</summary>
    internal double SweepS
    {
        get
        {
            (AnalyserSettings analyser, SwitchSettings switches) = (radar.Analyser, radar.Switches);
            int passes = radar
                .Parameters.DistinctBy(each =>
                    (
                        switches.TransmitPin is not null && each.Key.TransmitsH(),
                        switches.ReceivePin is not null && each.Key.ReceivesH(),
                        each.Value.TransmitPort
                    )
                )
                .Count();
            double pointS = analyser.PointAverages * (1 / analyser.IfBandwidthHz + _usual.OverheadS);
            return analyser.Averages * passes * (radar.Grid.Points * pointS + switches.Settle.TotalSeconds);
        }
    }

    /// <summary>
    /// What arrives from a point on boresight whose amplitude s (σ = 4π|s|²) equals its spreading, R² in a beam. For a beam
    /// this is (G·λ/4π)² of <see cref="ThroughDbm"/>.
    /// </summary>
    public double UnitEchoDbm(double frequencyHz)
    {
        double wavelengthM = FrequencyGrid.LightSpeedMPerS / frequencyHz;
        double coupling =
            Antenna is BeamAntenna
                ? Decibels.ToPower(AntennaGainDb(frequencyHz)) * wavelengthM / (4 * Math.PI)
                : Efficiency * wavelengthM / Antenna.Illumination(frequencyHz);

        // Deep in the near field the equation would have the ground send back more than it was sent.
        return ThroughDbm + 2 * Decibels.FromPower(Math.Min(coupling, radar.Processing.HeightM));
    }

    /// <summary>A Gaussian beam's directivity is 2π over its two-way solid angle.</summary>
    internal double AntennaGainDb(double frequencyHz) =>
        _chain.AntennaGainDb ?? Decibels.FromPower(Efficiency * 2 * Math.PI / Antenna.Illumination(frequencyHz));

    /// <summary>What is left of a point's echo, in power, after the spreading and the parallax of two horns.</summary>
    internal double PathToPoint(double rangeM, double frequencyHz)
    {
        double asideM = (radar.Processing.Antenna.BaselineM ?? 0) / 2;
        double parallax = (Antenna as BeamAntenna)?.TwoWayGain(frequencyHz, Math.Atan2(asideM, rangeM)) ?? 1;
        return Math.Max(parallax, 1e-12) / Math.Pow(Antenna.Spreading(double.Hypot(rangeM, asideM)), 2);
    }

    internal double TargetDbm(TargetSettings target, double frequencyHz) =>
        UnitEchoDbm(frequencyHz)
        + Decibels.FromPower(target.Create().AmplitudeM(frequencyHz).Power * PathToPoint(target.RangeM, frequencyHz));

    /// <summary>As a calibration of so many sweeps would report it. The background's noise adds to the echo's.</summary>
    internal double TargetSnrDb(TargetSettings target, double frequencyHz, int sweeps)
    {
        (double beforeM, double afterM) = GateAround(target);
        double passed = Math.Min(1, (beforeM + afterM) / radar.Grid.UnambiguousRangeM);
        return TargetDbm(target, frequencyHz) - AveragedNoiseDbm + Decibels.FromPower(sweeps / (2 * passed));
    }

    /// <summary>The ranges round a target's echo that the core keeps as the target's.</summary>
    internal (double BeforeM, double AfterM) GateAround(TargetSettings target)
    {
        double cellM = radar.Grid.RangeCellM,
            halfM = Math.Min(Math.Max(5 * cellM, 0.5), Math.Max(3 * cellM, target.RangeM / 2));
        return (halfM, halfM + target.Create().TrailM);
    }
}
