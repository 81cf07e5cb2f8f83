using System.Numerics;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars;
using SnowRadar.Physics.Surfaces;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>A calibration target where a crew has stood it: its own echo, its support's, and its bounce off the ground.</summary>
internal sealed class TargetEcho(RadarSettings radar, Aperture aperture, Stand stand, int seed)
{
    private readonly CalibrationTarget _target = radar.Target!.Create();
    private (Tones Tones, Complex[] ByTone)? _amplitudesM;

    public Complex[] Echo(Site site, Pointing antenna, Polarisation polarisation, Tones tones)
    {
        (Pointing towards, double? askedM) = site.TargetPlace ?? (antenna, null);
        TargetFaults faults = site.TargetFaults;
        double rangeM = (askedM ?? radar.Target!.RangeM) / faults.RangeRatio;
        Dice dice = new Dice(0).For(seed).For((long)Math.Round(1000 * rangeM)).For((long)Math.Round(towards.IncidenceDeg));
        (double upShare, double asideShare) = double.SinCosPi(2 * dice.For(0).Uniform);
        (double off, double on) = double.SinCosPi(faults.OffDeg / 180);
        Frame placed = Frame.Of(towards),
            seen = Frame.Of(antenna);
        Place target = rangeM * (on * placed.Ahead + off * upShare * placed.Up + off * asideShare * placed.Aside);
        Sight See(Place point) => aperture.SeeInAir(point.Along(seen.Ahead), point.Along(seen.Up), point.Along(seen.Aside));

        if (_amplitudesM?.Tones != tones)
            _amplitudesM = (
                tones,
                [
                    .. Enumerable
                        .Range(0, tones.Count)
                        .Select(i => _target.AmplitudeM(tones[i]))
                        .Select(s => new Complex(s.Re, s.Im)),
                ]
            );
        Complex[] amplitudesM = _amplitudesM.Value.ByTone;
        Sight direct = See(target);
        List<(Sight Sight, Complex OfTarget, Complex OwnM)> ways = [(direct, 1, 0)];
        if (faults.SupportDbsm is { } supportDbsm)
        {
            double sizeM = Math.Sqrt(double.Exp10(supportDbsm / 10) / (4 * Math.PI));
            Place top =
                target + new Place(0, 0, -radar.Target!.SizeM / 2) + -radar.Target.SizeM / 2 * dice.For(1).Uniform * placed.Ahead;
            ways.Add((See(top), 0, Complex.FromPolarCoordinates(sizeM, 2 * Math.PI * dice.For(2).Uniform)));
        }

        // With no pointing in the settings the target's height is anyone's guess. Only a sphere scatters towards the ground.
        if (radar.TargetPointing is not null && _target is ConductingSphere && aperture is Horns)
            ways.AddRange(Bounces(target, placed, direct, See, polarisation));

        var echo = new Complex[tones.Count];
        for (int i = 0; i < echo.Length; i++)
        {
            LogGain gain = aperture.GainAt(polarisation, tones[i]);
            foreach ((Sight sight, Complex ofTarget, Complex ownM) in ways)
                echo[i] +=
                    sight.Spreading
                    * Math.Exp(gain(sight))
                    * (ofTarget * amplitudesM[i] + ownM)
                    * Scene.Delay(sight.RangeM, tones[i]);
        }

        return echo;
    }

    /// <summary>Out by the ground and straight back, and the other way round. The ground is smooth, and snow is no hindrance.</summary>
    private (Sight, Complex, Complex)[] Bounces(
        Place target,
        Frame placed,
        Sight direct,
        Func<Place, Sight> see,
        Polarisation polarisation
    )
    {
        (double rise, double level) = double.SinCosPi(stand.SlopeDeg / 180);
        Place normal = new Place(0, 0, level) + -rise * new Place(placed.Aside.Y, -placed.Aside.X, 0);
        double antennaM = stand.HeightM * level,
            heightM = antennaM + target.Along(normal);
        if (heightM <= 0)
            return [];
        Sight image = see(target + -2 * heightM * normal);
        (Complex v, Complex h) = Fresnel1823.Reflection(
            Pack.Bare.GroundPermittivity,
            double.RadiansToDegrees(Math.Acos(Math.Min(1, (antennaM + heightM) / image.RangeM)))
        );
        Complex reflection = polarisation == Polarisation.Vv ? v : h;
        Sight both = direct with
        {
            RangeM = (direct.RangeM + image.RangeM) / 2,
            Spreading = Math.Sqrt(direct.Spreading * image.Spreading),
        };
        return [(both with { Out = image.Out }, reflection, 0), (both with { Back = image.Back }, reflection, 0)];
    }

    /// <summary>From the antenna, in metres. Z is up, and X lies at azimuth 0.</summary>
    private readonly record struct Place(double X, double Y, double Z)
    {
        public static Place operator +(Place a, Place b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static Place operator *(double scale, Place a) => new(scale * a.X, scale * a.Y, scale * a.Z);

        public double Along(Place axis) => X * axis.X + Y * axis.Y + Z * axis.Z;
    }

    private readonly record struct Frame(Place Ahead, Place Up, Place Aside)
    {
        public static Frame Of(Pointing pointing)
        {
            (double outward, double down) = double.SinCosPi(pointing.IncidenceDeg / 180);
            (double y, double x) = double.SinCosPi((pointing.AzimuthDeg ?? 0) / 180);
            return new Frame(new(outward * x, outward * y, -down), new(down * x, down * y, outward), new(-y, x, 0));
        }
    }
}
