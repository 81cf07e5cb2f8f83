using System.Globalization;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;

namespace SnowRadar.Edge.Processing.Tests.Archive;

/// <summary>Small looks whose every value follows from their number.</summary>
internal static class SampleLooks
{
    public static Sweep Sweep(int number, Channels channels = Channels.Vv | Channels.Hh)
    {
        var sweep = new Sweep(new FrequencyGrid(5e9, 2e6, 3), channels);
        foreach (Polarisation p in Enum.GetValues<Polarisation>().Where(sweep.Has))
        {
            for (int i = 0; i < 3; i++)
                (sweep[p].Re[i], sweep[p].Im[i]) = (number + 0.25f * i, -0.5f - (int)p);
        }
        return sweep;
    }

    public static ArchivedLook Look(int number) =>
        new(
            new Look
            {
                IncidenceDeg = 10 + number % 60,
                Spots = [Sweep(number), Sweep(number + 1000)],
                Sky = Sweep(-1),
                Reference = Sweep(number + 2000),
                Stamp = new LookStamp
                {
                    Node = "tårn-1",
                    Scan = $"scan-{number}",
                    Index = number,
                    Radar = "c",
                    Time = DateTimeOffset.UnixEpoch.AddYears(55).AddHours(number),
                    BootId = "boot",
                    UptimeS = number + 0.5,
                    MeasuredIncidenceDeg = 10.25,
                    LatitudeDeg = 67.5,
                    LongitudeDeg = -26.5,
                    Flags = ["clock_unset"],
                },
            },
            new Calibration(new TargetSettings(TargetShape.Sphere, 0.3, 8), Sweep(-2), Sweep(-3), Sweep(-4)),
            "[site]\nheight_m = 6\n"
        );

    public static int[] Numbers(IEnumerable<ArchivedLook> looks) => [.. looks.Select(look => look.Look.Stamp.Index)];

    public static void AssertIntact(ArchivedLook read)
    {
        ArchivedLook written = Look(read.Look.Stamp.Index);
        AssertSweepsIntact(read);
        Assert.Equal(written.Settings, read.Settings);
        Assert.Equal(Describe(written.Calibration), Describe(read.Calibration));
    }

    public static void AssertSweepsIntact(ArchivedLook read) =>
        Assert.Equal(Describe(Look(read.Look.Stamp.Index).Look), Describe(read.Look));

    public static string Describe(Calibration calibration) =>
        $"{calibration.Target} {Describe([calibration.Echo, calibration.Background, calibration.Reference])}";

    public static string Describe(IEnumerable<Sweep> sweeps) =>
        string.Join(
            '|',
            sweeps.Select(sweep =>
                FormattableString.Invariant($"{sweep.Grid.StartHz} {sweep.Grid.StepHz} {sweep.Channels} ")
                + string.Join(
                    ' ',
                    Enum.GetValues<Polarisation>()
                        .Where(sweep.Has)
                        .SelectMany(p => sweep[p].Re.Concat(sweep[p].Im))
                        .Select(value => value.ToString(CultureInfo.InvariantCulture))
                )
            )
        );

    private static string Describe(Look look) =>
        $"{look.Stamp with { Flags = [] }} {string.Join(',', look.Stamp.Flags)} {look.IncidenceDeg} "
        + Describe([.. look.Spots, look.Sky, look.Reference]);
}
