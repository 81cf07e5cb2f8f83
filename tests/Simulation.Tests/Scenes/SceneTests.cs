using System.Numerics;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Tests.Scenes;

/// <summary>The scene against closed forms.</summary>
public class SceneTests(ITestOutputHelper output)
{
    private const double LightMPerS = 299_792_458;

    private static readonly FrequencyGrid XBand = FrequencyGrid.Between(9e9, 11e9, 201);
    private static readonly Boundary Silent = new(Law.None);
    private static readonly Pack GroundAlone = Pack.Bare with { Surface = Silent, Volume = Law.None, Ground = new(new Law(-10)) };

    public static TheoryData<string> Packs => ["bare", "dry", "lossy", "volume", "crust", "wet"];

    [Theory, MemberData(nameof(Packs))]
    public void A_narrow_beam_receives_what_the_radar_equation_gives_for_the_true_sigma0(string kind)
    {
        Pack pack = kind switch
        {
            "bare" => Pack.Bare,
            "dry" => Pack.Uniform(1.5, 300),
            "lossy" => new Pack([new(0.6, 400), new(0.8, 150) { BrightnessDb = 6 }]) { ExtinctionPerM = 0.8 },
            "volume" => Pack.Uniform(2, 250) with { Ground = Silent, VolumeTrendDbPerM = 4 },
            "crust" => Pack.Uniform(1, 250) with { Crusts = [new(0.4, new(new Law(-5)))] },
            _ => Pack.Uniform(1, 300, wetness: 0.02),
        };
        var scene = new Scene(Horns.Gaussian(4, 4), new Stand(5, SlopeDeg: 10), XBand, 1);
        double rangeM = (5 - pack.DepthM) * Cos(10) / Cos(40);
        foreach (Polarisation each in Enum.GetValues<Polarisation>())
        {
            double expected = Enumerable.Range(0, 11).Average(i => scene.Truth(pack, each, 50, 9e9 + i * 2e8).Sigma0);
            double measured = MeanPower(scene, pack, 50, each, 500) * 4 * Math.PI * rangeM * rangeM * Cos(40) / SolidAngle(4);
            Assert.Equal(Db(expected), Db(measured), 0.25);
        }
    }

    [Fact]
    public void The_truth_follows_the_closed_forms_of_spreading_and_of_a_lossy_volume()
    {
        // 300 kg/m³ has ε = 1.573. At nadir, a metre of it under 3 m of air puts the ground at 3 + 1/n.
        Truth ground = Truth.Of(GroundAlone with { Layers = [new(1, 300)] }, new Stand(4), Polarisation.Vv, 0, 10e9);
        Assert.Equal(-10, ground.Sigma0FarDb, 1e-9);
        Assert.Equal(-10 - 20 * Math.Log10((3 + 1 / Math.Sqrt(1.573)) / 3), ground.Sigma0Db, 1e-9);

        Pack lossy = GroundAlone with { Layers = [new(1, 300)], Volume = new Law(-20), ExtinctionPerM = 0.5 };
        Truth cloud = Truth.Of(lossy, new Stand(4), Polarisation.Vv, 40, 10e9);
        double inside = Math.Sqrt(1 - (1 - Cos(40) * Cos(40)) / 1.573);
        Assert.Equal(0.01 * inside * (1 - Math.Exp(-1 / inside)), cloud.SnowFar, 1e-9);
        Assert.Equal(0.1 * Math.Exp(-1 / inside), cloud.GroundFar, 1e-9);
        Assert.Equal(300, lossy.WaterEquivalentMm, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(35)]
    public void Sidelobes_and_a_wide_beam_receive_the_integral_over_the_ground(double incidenceDeg)
    {
        static double GainDb(double offDeg) => Math.Max(-12.04 * Math.Pow(offDeg / 20, 2), -15);
        var scene = new Scene(
            Horns.Tabulated([.. Enumerable.Range(0, 181).Select(deg => new[] { 0, deg, GainDb(deg) })]),
            new Stand(4),
            XBand,
            2
        );
        double integral = 0;
        for (double x = -30; x < 30; x += 0.1)
        {
            for (double y = -30; y < 30; y += 0.1)
            {
                double squared = x * x + y * y + 16,
                    offDeg = double.RadiansToDegrees(
                        Math.Acos(Math.Min(1, (x * Cos(90 - incidenceDeg) + 4 * Cos(incidenceDeg)) / Math.Sqrt(squared)))
                    );
                integral += Math.Pow(10, GainDb(offDeg) / 5) * 0.01 / (squared * squared);
            }
        }
        Assert.Equal(
            Db(0.1 * integral / (4 * Math.PI)),
            Db(MeanPower(scene, GroundAlone, incidenceDeg, Polarisation.Vv, 800)),
            0.25
        );
    }

    [Fact]
    public void A_plane_wave_lights_its_oval_whatever_the_range()
    {
        var scene = new Scene(
            new Column(
                [
                    [0, 0.8],
                ],
                [
                    [0, 0.6],
                ]
            ),
            new Stand(3),
            XBand,
            3
        );
        double measured = MeanPower(scene, GroundAlone with { Layers = [new(1, 300)] }, 45, Polarisation.Vv, 800);
        Assert.Equal(Db(0.1 * Math.PI / 4 * 0.8 * 0.6 / Cos(45) / (4 * Math.PI)), Db(measured), 0.2);
    }

    [Fact]
    public void Mirror_echoes_have_the_size_and_the_delay_that_Fresnel_and_the_image_give()
    {
        Boundary smooth = Silent with { MirrorShare = 1 };
        Pack pack = Pack.Uniform(1, 300) with { Surface = smooth, Volume = Law.None, Ground = smooth, GroundPermittivity = 4 };
        Complex[] echo = Samples(new Scene(Horns.Gaussian(20, 20), new Stand(4), XBand, 1).Look(pack, 10, 0), Polarisation.Hh);

        // Nadir is half a width off the axis, which halves the amplitude.
        double n = Math.Sqrt(1.573),
            top = (1 - n) / (1 + n),
            foot = (n - 2) / (n + 2) * (1 - top * top);
        for (int i = 0; i < echo.Length; i++)
        {
            Complex expected =
                (top / 6 * Turn(3, XBand.FrequencyHz(i)) + foot / (6 + 2 / n) * Turn(3 + n, XBand.FrequencyHz(i))) / 2;
            Assert.InRange((echo[i] - expected).Magnitude, 0, 1e-6);
        }
    }

    [Fact]
    public void Facets_return_as_much_to_a_wide_beam_as_the_mirror_that_they_replace()
    {
        Pack rough = GroundAlone with { Ground = Silent with { Reflectivity = 0.1, DiffuseShare = 1, RmsSlope = 0.04 } };
        double measured = MeanPower(new Scene(Horns.Gaussian(60, 60), new Stand(4), XBand, 1), rough, 0, Polarisation.Vv, 3000);
        Assert.Equal(Db(0.1 / 64), Db(measured), 0.3);
    }

    [Theory]
    [InlineData(Polarisation.Vv, 16)]
    [InlineData(Polarisation.Hh, 10)]
    public void Two_horns_lose_what_their_width_across_the_baseline_gives(Polarisation polarisation, double acrossDeg)
    {
        Scene one = new(Horns.Gaussian(10, 16), new Stand(5), XBand, 4),
            two = new(Horns.Gaussian(10, 16, baselineM: 1), new Stand(5), XBand, 4);
        double LossDb(double rangeM) =>
            -24.08 * Math.Pow(double.RadiansToDegrees(Math.Atan(0.5 / rangeM)) / acrossDeg, 2)
            - 2 * Db(1 + 0.25 / (rangeM * rangeM));

        double sphere = Power(one.Sphere(0.3, 4), polarisation);
        Assert.Equal(Db(0.15 * 0.15 / 4 / 256), Db(sphere), 0.05);
        Assert.Equal(LossDb(4), Db(Power(two.Sphere(0.3, 4), polarisation) / sphere), 0.01);
        Assert.Equal(
            LossDb(5 / Cos(30)),
            Db(MeanPower(two, GroundAlone, 30, polarisation, 600) / MeanPower(one, GroundAlone, 30, polarisation, 600)),
            0.3
        );
    }

    [Fact]
    public void The_ground_echoes_from_where_Snell_puts_it()
    {
        var scene = new Scene(Horns.Gaussian(2, 2), new Stand(5), XBand, 5);
        Complex lag = 0;
        for (int spot = 0; spot < 200; spot++)
        {
            Complex[] echo = Samples(scene.Look(GroundAlone with { Layers = [new(1.2, 300)] }, 50, spot), Polarisation.Vv);
            lag += Dot(echo[1..], echo[..^1]);
        }
        double expectedM = 3.8 / Cos(50) + 1.2 * 1.573 / Math.Sqrt(1.573 - Cos(40) * Cos(40));
        Assert.Equal(0, (lag / Turn(expectedM, XBand.StepHz)).Phase * LightMPerS / (4 * Math.PI * XBand.StepHz), 0.01);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(40)]
    public void New_snow_turns_the_phase_by_its_water_and_settling_hardly_does(double incidenceDeg)
    {
        var scene = new Scene(Horns.Gaussian(10, 10), new Stand(6), FrequencyGrid.Between(5.2e9, 5.6e9, 51), 6);
        Pack before = Pack.Uniform(0.5, 280);
        Complex fallen = Coherence(scene, before with { Layers = [new(0.5, 280), new(0.08, 100)] }, before, incidenceDeg),
            settled = Coherence(scene, Pack.Uniform(0.45, 280 / 0.9), before, incidenceDeg);

        // Guneriussen et al. (2001), for snow of 100 kg/m³: 1 mm of water is 1 cm of it, and ε is 1.177.
        double radPerMm =
            4 * Math.PI * 5.4e9 / LightMPerS * 0.01 * (Math.Sqrt(0.177 + Math.Pow(Cos(incidenceDeg), 2)) - Cos(incidenceDeg));
        output.WriteLine($"{-fallen.Phase / radPerMm:0.00} mm of 8 fallen; {-settled.Phase / radPerMm:0.00} mm by settling");
        Assert.Equal(8, -fallen.Phase / radPerMm, 0.2);
        Assert.Equal(0, settled.Phase / radPerMm, 1.0);
        Assert.InRange(Math.Min(fallen.Magnitude, settled.Magnitude), 0.95, 1);
    }

    [Fact]
    public void Wet_snow_is_dark_and_incoherent_and_a_refreeze_brings_the_speckle_back()
    {
        var scene = new Scene(Horns.Gaussian(10, 10), new Stand(6), XBand, 7);
        Pack dry = Pack.Uniform(0.8, 300),
            wet = Pack.Uniform(0.8, 300, wetness: 0.02) with { Moment = 1 };

        Assert.InRange(Db(MeanPower(scene, wet, 40, default, 20) / MeanPower(scene, dry, 40, default, 20)), -25, -10);
        Assert.InRange(Coherence(scene, wet, dry, 40).Magnitude, 0, 0.2);
        Assert.InRange(Coherence(scene, wet, wet with { Moment = 2 }, 40).Magnitude, 0, 0.2);
        Assert.Equal(1, Coherence(scene, dry with { Moment = 3 }, dry, 40).Real, 1e-9);
    }

    [Fact]
    public void Speckle_is_Rayleigh_and_has_the_matrix_of_its_law()
    {
        var scene = new Scene(Horns.Gaussian(8, 8), new Stand(5), XBand, 8);
        Pack pack = GroundAlone with { Ground = new(new Law(-10) { Correlation = 0.7, HhLeadDegPerDeg = 0.5 }) };
        Sweep[] spots = [.. Enumerable.Range(0, 400).Select(spot => scene.Look(pack, 40, spot))];
        Complex[] All(Polarisation each) => [.. spots.SelectMany(sweep => Samples(sweep, each))];
        Complex[] vv = All(Polarisation.Vv);

        Assert.Equal(2, vv.Average(s => Math.Pow(s.Magnitude, 4)) / Math.Pow(vv.Average(s => s.Magnitude * s.Magnitude), 2), 0.1);
        Assert.InRange(
            (Normalised(All(Polarisation.Hh), vv) - Complex.FromPolarCoordinates(0.7, double.DegreesToRadians(20))).Magnitude,
            0,
            0.03
        );
        Assert.InRange(Normalised(All(Polarisation.Vh), vv).Magnitude, 0, 0.03);
        Assert.InRange(Normalised(vv[201..], vv[..^201]).Magnitude, 0, 0.03);
        Assert.Equal(All(Polarisation.Vh), All(Polarisation.Hv));
    }

    private static double Cos(double degrees) => double.CosPi(degrees / 180);

    private static double Db(double ratio) => 10 * Math.Log10(ratio);

    private static double SolidAngle(double widthDeg) =>
        Math.PI * Math.Pow(double.DegreesToRadians(widthDeg), 2) / (8 * Math.Log(2));

    private static Complex Turn(double rangeM, double frequencyHz) =>
        Complex.FromPolarCoordinates(1, -4 * Math.PI * rangeM * frequencyHz / LightMPerS);

    private static Complex[] Samples(Sweep sweep, Polarisation each) =>
        [.. sweep[each].Re.Zip(sweep[each].Im, (re, im) => new Complex(re, im))];

    private static double Power(Sweep sweep, Polarisation each) => Samples(sweep, each).Average(s => s.Magnitude * s.Magnitude);

    private static double MeanPower(Scene scene, Pack pack, double incidenceDeg, Polarisation each, int spots) =>
        Enumerable
            .Range(0, spots)
            .Average(spot =>
                scene
                    .Echoes(
                        pack,
                        new Spot(spot, incidenceDeg),
                        incidenceDeg,
                        new Tones(9e9, 5e7, 41),
                        (Channels)(1 << (int)each)
                    )[(int)each]
                    .Average(s => s.Magnitude * s.Magnitude)
            );

    private static Complex Dot(Complex[] a, Complex[] b) =>
        a.Zip(b).Aggregate(Complex.Zero, (sum, pair) => sum + pair.First * Complex.Conjugate(pair.Second));

    private static Complex Normalised(Complex[] a, Complex[] b) => Dot(a, b) / Math.Sqrt(Dot(a, a).Real * Dot(b, b).Real);

    private static Complex Coherence(Scene scene, Pack now, Pack before, double incidenceDeg)
    {
        Complex[] Spots(Pack pack) =>
            [.. Enumerable.Range(0, 30).SelectMany(spot => Samples(scene.Look(pack, incidenceDeg, spot), default))];
        return Normalised(Spots(now), Spots(before));
    }
}
