using System.Numerics;
using System.Runtime.InteropServices;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>Evenly spaced frequencies. Behind an inverting converter they fall.</summary>
internal readonly record struct Tones(double FirstHz, double StepHz, int Count)
{
    /// <summary>Never quite 0 Hz, where the laws have no value.</summary>
    public double this[int index] => Math.Max(1, FirstHz + index * StepHz);
}

/// <summary>One patch of ground.</summary>
/// <param name="Number">Patches with other numbers have other scatterers.</param>
/// <param name="IncidenceDeg">Where its middle is seen, from the vertical.</param>
internal readonly record struct Spot(long Number, double IncidenceDeg);

/// <summary>
/// What a perfect radar receives from point scatterers in and under snow. A point whose amplitude is s metres
/// (σ = 4π|s|²), on the axis at range R, gives s·exp(−2jkR)/R²; in a plane wave, the same without the R².
/// </summary>
/// <remarks>It shares nothing with the estimator's forward model. One caller at a time.</remarks>
/// <param name="band">The radar's whole sweep, whose resolution decides how many scatterers there are.</param>
internal sealed class Scene(Aperture aperture, Stand stand, FrequencyGrid band, int seed)
{
    // Sizes are exact at the ends of each stretch of frequencies, and straight between them.
    private const double StretchRatio = 0.1;
    private const int MostStretches = 16,
        MostSpreads = 16;

    // A scatterer that the beam and the loss weaken by 120 dB is left out.
    private const double FaintestLogGain = -14;

    private readonly Dictionary<double, Spread> _spreads = [];
    private readonly List<Scatterer> _scatterers = [];
    private readonly PhasorSum _sum = new();
    private readonly Random _noise = new(seed);
    private Setting? _setting;
    private (Complex First, Complex Turn)[] _delays = [];

    public Channels Channels { get; init; } = Channels.All;

    /// <summary>Of the complex noise in each sample of a <see cref="Sweep"/>.</summary>
    public double NoiseRms { get; init; }

    private Tones Whole => new(band.StartHz, band.StepHz, band.Points);

    public static Complex Delay(double rangeM, double frequencyHz)
    {
        (double sine, double cosine) = double.SinCosPi(-4 / FrequencyGrid.LightSpeedMPerS * rangeM * frequencyHz);
        return new Complex(cosine, sine);
    }

    /// <summary>One spot of a look. The same number at the same angle has the same scatterers, under any pack.</summary>
    public Sweep Look(Pack pack, double incidenceDeg, int spot)
    {
        var place = new Spot(((long)Math.Round(incidenceDeg * 1000) << 32) + spot, incidenceDeg);
        Complex[]?[] echoes = Echoes(pack, place, incidenceDeg, Whole, Channels);
        return ToSweep(polarisation => echoes[(int)polarisation]);
    }

    /// <summary>A conducting sphere straight ahead of the point between the horns, with nothing around it.</summary>
    public Sweep Sphere(double diameterM, double rangeM) =>
        ToSweep(polarisation =>
            polarisation is Polarisation.Vv or Polarisation.Hh
                ? Target(new ConductingSphere(diameterM), rangeM, polarisation, Whole)
                : null
        );

    /// <summary>Noise alone.</summary>
    public Sweep Sky() => ToSweep(_ => null);

    public Truth Truth(Pack pack, Polarisation polarisation, double incidenceDeg, double frequencyHz) =>
        Packs.Truth.Of(
            pack,
            aperture is Column ? stand with { HeightM = double.PositiveInfinity } : stand,
            polarisation,
            incidenceDeg,
            frequencyHz
        );

    public Complex[] Target(CalibrationTarget target, double rangeM, Polarisation polarisation, Tones tones) =>
        Point(
            rangeM,
            polarisation,
            tones,
            frequencyHz => target.AmplitudeM(frequencyHz) is var amplitude ? new Complex(amplitude.Re, amplitude.Im) : 0
        );

    /// <summary>A point in the air straight ahead, by its amplitude at each frequency.</summary>
    public Complex[] Point(double rangeM, Polarisation polarisation, Tones tones, Func<double, Complex> amplitudeM)
    {
        Sight sight = aperture.SeeAhead(rangeM);
        var echo = new Complex[tones.Count];
        for (int i = 0; i < echo.Length; i++)
        {
            double size = sight.Spreading * Math.Exp(aperture.GainAt(polarisation, tones[i])(sight));
            echo[i] = size * amplitudeM(tones[i]) * Delay(sight.RangeM, tones[i]);
        }
        return echo;
    }

    /// <param name="incidenceDeg">Where the antenna points, which may be a little off the spot's middle.</param>
    /// <returns>By polarisation; null for those not asked for.</returns>
    public Complex[]?[] Echoes(Pack pack, Spot spot, double incidenceDeg, Tones tones, Channels channels)
    {
        Setting setting = _setting = ReferenceEquals(_setting?.Pack, pack) ? _setting : new Setting(pack, stand);

        // A look to the other side of the ground's normal is the mirror image of one to this side.
        double middleDeg = Math.IEEERemainder(spot.IncidenceDeg - stand.SlopeDeg, 360);
        var boresight = Boresight.At((middleDeg < 0 ? -1 : 1) * (incidenceDeg - stand.SlopeDeg));
        Spread spread = SpreadAt(Math.Abs(middleDeg), setting.Medium.AntennaM);
        _scatterers.Clear();
        new Scatterers(aperture, setting, spread, boresight, new Dice(0).For(seed).For(spot.Number)).AddTo(
            _scatterers,
            band.RangeCellM
        );

        Complex[]?[] echoes =
        [
            .. Enumerable.Range(0, 4).Select(p => ((int)channels >> p & 1) == 1 ? new Complex[tones.Count] : null),
        ];
        if (spread.Count == 0)
            return echoes;
        double logRatio = Math.Abs(Math.Log(tones[tones.Count - 1] / tones[0]));
        int stretches = Math.Clamp((int)Math.Ceiling(logRatio / StretchRatio), 1, MostStretches),
            length = Math.Min(PhasorSum.MostSteps, (tones.Count + stretches - 1) / stretches);
        for (int first = 0; first < tones.Count; first += length)
        {
            var stretch = new Tones(tones.FirstHz + first * tones.StepHz, tones.StepHz, Math.Min(length, tones.Count - first));
            FindDelays(stretch, isFirst: first == 0);
            for (int p = 0; p < echoes.Length; p++)
            {
                if (echoes[p] is { } echo)
                    AddStretch(echo.AsSpan(first, stretch.Count), setting, boresight, (Polarisation)p, stretch);
            }
        }
        return echoes;
    }

    private Spread SpreadAt(double incidenceDeg, double heightM)
    {
        if (_spreads.TryGetValue(incidenceDeg, out Spread? spread))
            return spread;
        if (_spreads.Count == MostSpreads)
            _spreads.Clear();
        return _spreads[incidenceDeg] = aperture.SpreadOver(incidenceDeg, heightM, band);
    }

    private void FindDelays(Tones stretch, bool isFirst)
    {
        if (_delays.Length < _scatterers.Count)
            _delays = new (Complex, Complex)[2 * _scatterers.Count];
        Span<Scatterer> scatterers = CollectionsMarshal.AsSpan(_scatterers);
        for (int i = 0; i < scatterers.Length; i++)
        {
            double rangeM = scatterers[i].Sight.RangeM;
            _delays[i] = (Delay(rangeM, stretch.FirstHz), isFirst ? Delay(rangeM, stretch.StepHz) : _delays[i].Turn);
        }
    }

    private void AddStretch(Span<Complex> echo, Setting setting, Boresight boresight, Polarisation polarisation, Tones stretch)
    {
        Knot first = KnotAt(setting, polarisation, stretch[0]),
            last = KnotAt(setting, polarisation, stretch[stretch.Count - 1]);
        double perStep = 1.0 / Math.Max(1, stretch.Count - 1);
        Span<Scatterer> scatterers = CollectionsMarshal.AsSpan(_scatterers);
        _sum.Begin(scatterers.Length + setting.Sheets.Count);
        for (int i = 0; i < scatterers.Length; i++)
        {
            ref readonly Scatterer each = ref scatterers[i];
            double from = first.SizeOf(each),
                to = last.SizeOf(each);
            Complex speckle = polarisation switch
            {
                Polarisation.Vv => each.Vv,
                Polarisation.Hh => each.Hh,
                _ => each.Cross,
            };
            if (from + to > 0)
                _sum.Add(speckle * _delays[i].First, _delays[i].Turn, from, (to - from) * perStep);
        }

        foreach (Sheet sheet in setting.Sheets)
        {
            if (sheet.Mirror == 0 || polarisation is Polarisation.Vh or Polarisation.Hv)
                continue;
            (Sight sight, Func<double, double> amplitude) = aperture.SeeMirror(
                setting.Medium,
                boresight,
                sheet.HeightM * stand.CosSlope
            );
            double from = amplitude(stretch[0]) * first.Passed(sight),
                to = amplitude(stretch[stretch.Count - 1]) * last.Passed(sight);
            if (from + to > 1e-20)
                _sum.Add(
                    sheet.Mirror * Delay(sight.RangeM, stretch.FirstHz),
                    Delay(sight.RangeM, stretch.StepHz),
                    from,
                    (to - from) * perStep
                );
        }
        _sum.AddTo(echo);
    }

    private Knot KnotAt(Setting setting, Polarisation polarisation, double frequencyHz) =>
        new(
            aperture.GainAt(polarisation, frequencyHz),
            setting.TablesAt(polarisation, frequencyHz),
            setting.Pack.ExtinctionPerMAt(frequencyHz),
            Layer.WaterLossPerM(frequencyHz)
        );

    private Sweep ToSweep(Func<Polarisation, Complex[]?> echoOf)
    {
        var sweep = new Sweep(band, Channels);
        foreach (Polarisation polarisation in Enum.GetValues<Polarisation>().Where(each => ((int)Channels >> (int)each & 1) == 1))
        {
            Complex[]? echo = echoOf(polarisation);
            for (int i = 0; i < band.Points; i++)
            {
                Complex sample = (echo?[i] ?? 0) + NoiseRms * new Dice((ulong)_noise.Next()).Gaussian(0);
                sweep[polarisation][i] = new ComplexNumber(sample.Real, sample.Imaginary);
            }
        }
        return sweep;
    }

    /// <summary>All that depends on frequency and polarisation, at one of each.</summary>
    private readonly record struct Knot(LogGain Gain, LawTable[] Laws, double ExtinctionPerM, double WaterLossPerM)
    {
        public double Passed(in Sight sight)
        {
            double logGain = Gain(sight) - ExtinctionPerM * sight.SnowM - WaterLossPerM * sight.WaterM;
            return logGain > FaintestLogGain ? MathF.Exp((float)logGain) : 0;
        }

        public double SizeOf(in Scatterer scatterer) =>
            scatterer.Size * Passed(scatterer.Sight) * Laws[scatterer.Part].AmplitudeAt(scatterer.Sight.IncidenceDeg);
    }
}
