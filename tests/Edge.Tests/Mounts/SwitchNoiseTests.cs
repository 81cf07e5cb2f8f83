using SnowRadar.Edge.Mounts;

namespace SnowRadar.Edge.Tests.Mounts;

/// <summary>A switch's long wire runs beside the motor's, and picks up its spikes.</summary>
public class SwitchNoiseTests
{
    private const int AzimuthHome = 16,
        TiltLimit = 6;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void False_readings_of_the_home_switch_at_any_moment_leave_the_angle_right(int inARow)
    {
        // The switch is 100 steps away, so this takes in the approach, the trip and what follows.
        for (int first = 0; first < 130; first += first is > 8 and < 88 ? 20 : 1)
        {
            var tower = new Tower(Tower.Template(mount: MountDriver.Fixed));
            tower.Bench.Azimuth.Nudge(-20);
            int reading = -1;
            tower.Bench.Hardware.Pins.Feed(
                AzimuthHome,
                () => tower.Bench.Azimuth.AngleDeg < 0.05 != (++reading >= first && reading < first + inARow)
            );

            tower.Time.Run(() => tower.Devices.Mount.MoveToAsync(new Pointing(40, -40), default));

            Assert.Equal(-40, tower.Bench.Site.TruePointing().AzimuthDeg.Value, 0.1 * inARow + 0.01);
        }
    }

    [Theory]
    [InlineData(MountDriver.Stepper)]
    [InlineData(MountDriver.Actuator)]
    public void A_false_reading_of_a_limit_switch_does_not_end_a_move(MountDriver driver)
    {
        var tower = new Tower(Tower.Template(mount: driver).Replace("lower_pin = 27", "lower_pin = 27\nupper_limit_pin = 6"));
        tower.Time.Run(tower.FitInclinometerAsync);
        tower.Time.Run(() => tower.Devices.Mount.MoveToAsync(new Pointing(20), default));
        int reading = 0;
        tower.Bench.Hardware.Pins.Feed(TiltLimit, () => ++reading % 97 == 0);

        tower.Time.Run(() => tower.Devices.Mount.MoveToAsync(new Pointing(100), default));

        Assert.Equal(100, tower.Bench.Site.TruePointing().IncidenceDeg, 0.7);
        Assert.True(reading > 97);
    }
}
