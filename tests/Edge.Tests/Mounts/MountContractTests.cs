using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;

namespace SnowRadar.Edge.Tests.Mounts;

/// <summary>What every mount's driver must do, against its emulator.</summary>
public class MountContractTests
{
    public static TheoryData<MountDriver> Drivers =>
        [.. Enum.GetValues<MountDriver>().Where(driver => driver != MountDriver.Fixed)];

    [Theory, MemberData(nameof(Drivers))]
    public void It_arrives_stands_still_and_never_passes_a_limit(MountDriver driver) =>
        With(
            driver,
            async (tower, mount) =>
            {
                foreach (Pointing wanted in new Pointing[] { new(20, -45), new(125, 45), new(0, 10), new(47.3, -12.6) })
                {
                    Assert.False((await mount.MoveToAsync(wanted, default)).AngleInDoubt);
                    Pointing reached = tower.Bench.Site.TruePointing();
                    Assert.Equal(wanted.IncidenceDeg, reached.IncidenceDeg, 0.7);
                    Assert.Equal(wanted.AzimuthDeg.Value, reached.AzimuthDeg.Value, 0.5);
                    Assert.False(tower.Bench.Tilt.IsDriven || tower.Bench.Azimuth.IsDriven);
                    Assert.True(await mount.ConfirmAsync(default));
                }
                Assert.InRange(tower.Settings.Mount.Tilt.FromDevice(tower.Bench.Tilt.Travel.LeastDeg), -1e-6, 125);
                Assert.InRange(tower.Settings.Mount.Tilt.FromDevice(tower.Bench.Tilt.Travel.MostDeg), 0, 125 + 1e-6);
            }
        );

    [Theory, MemberData(nameof(Drivers))]
    public void Checking_and_a_pointing_outside_the_limits_move_nothing(MountDriver driver) =>
        With(
            driver,
            async (tower, mount) =>
            {
                await mount.CheckAsync(default);
                foreach (
                    Pointing wrong in new Pointing[] { new(126), new(-1), new(30, 46), new(double.NaN), new(30, double.NaN) }
                )
                    Assert.Equal(
                        DeviceFault.AtLimit,
                        (await Assert.ThrowsAsync<DeviceException>(() => mount.MoveToAsync(wrong, default))).Fault
                    );
                Assert.Equal(tower.Bench.Tilt.Travel.LeastDeg, tower.Bench.Tilt.Travel.MostDeg);
            },
            isFitted: false
        );

    [Theory, MemberData(nameof(Drivers))]
    public void A_stall_stops_the_motor_and_the_mount_recovers(MountDriver driver) =>
        With(
            driver,
            async (tower, mount) =>
            {
                await mount.MoveToAsync(new Pointing(20, 0), default);
                tower.Bench.Tilt.IsJammed = true;
                Assert.Equal(
                    DeviceFault.Stalled,
                    (await Assert.ThrowsAsync<DeviceException>(() => mount.MoveToAsync(new Pointing(60, 0), default))).Fault
                );
                Assert.False(tower.Bench.Tilt.IsDriven);

                tower.Bench.Tilt.IsJammed = false;
                await mount.MoveToAsync(new Pointing(60, 0), default);
                Assert.Equal(60, tower.Bench.Site.TruePointing().IncidenceDeg, 0.5);
            }
        );

    [Theory, MemberData(nameof(Drivers))]
    public void Cancelling_stops_it_on_the_way(MountDriver driver) =>
        With(
            driver,
            async (tower, mount) =>
            {
                await mount.MoveToAsync(new Pointing(10, 0), default);
                using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(1), tower.Time);
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                    mount.MoveToAsync(new Pointing(120, 0), soon.Token)
                );
                await tower.Wait(TimeSpan.FromMinutes(1));
                Assert.InRange(tower.Bench.Site.TruePointing().IncidenceDeg, 10, 45);
            }
        );

    [Theory]
    [InlineData(MountDriver.Gs232)]
    [InlineData(MountDriver.Ptu)]
    [InlineData(MountDriver.Rotctld)]
    public void Mangled_replies_never_take_it_past_a_limit(MountDriver driver) =>
        With(
            driver,
            async (tower, mount) =>
            {
                var random = new Random(3);
                tower.Bench.Hardware.Wired[tower.Settings.Mount.Link].Tamper = reply =>
                    random.Next(15) == 0 ? random.Mutate(reply) : reply;
                for (int round = 0; round < Mutation.Rounds(200); round++)
                {
                    var wanted = new Pointing(random.Next(126), random.Next(3) == 0 ? null : random.Next(-45, 46));
                    Exception failure = await Record.ExceptionAsync(() => mount.MoveToAsync(wanted, default));
                    Assert.True(failure is null or DeviceException, failure?.ToString());
                    if (failure is null)
                        Assert.Equal(wanted.IncidenceDeg, tower.Bench.Site.TruePointing().IncidenceDeg, 1.0);
                    Assert.True(mount.CanReach(tower.Bench.Site.TruePointing()), $"{tower.Bench.Site.TruePointing()}");
                }
            }
        );

    private static void With(MountDriver driver, Func<Tower, IMount, Task> test, bool isFitted = true)
    {
        var tower = new Tower(Tower.Template(mount: driver));
        if (isFitted)
            tower.Time.Run(tower.FitInclinometerAsync);
        tower.Time.Run(() => test(tower, tower.Devices.Mount));
    }
}
