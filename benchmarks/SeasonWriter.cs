using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;

namespace SnowRadar.Benchmarks;

/// <summary>Makes a season's archive from one scan, with fresh noise each hour so that no branch is learnt.</summary>
internal static class SeasonWriter
{
    private static readonly Random Noise = new(1);

    public static void Write(string fromData, string toData, int scans)
    {
        List<ArchivedLook> looks =
        [
            .. new ArchiveReader(ArchiveSettings.FolderIn(fromData), RealDisk.Instance, Console.WriteLine).Read(),
        ];
        var writer = new ArchiveWriter(
            ArchiveSettings.FolderIn(toData),
            new ArchiveSettings(),
            RealDisk.Instance,
            Console.WriteLine
        );
        for (int scan = 0; scan < scans; scan++)
        {
            foreach (ArchivedLook archived in looks)
            {
                var stamp = archived.Look.Stamp with { Scan = $"scan-{scan}", Time = archived.Look.Stamp.Time?.AddHours(scan) };
                writer.Append(
                    archived with
                    {
                        Look = archived.Look with { Stamp = stamp, Spots = [.. archived.Look.Spots.Select(WithNoise)] },
                    }
                );
            }
        }
    }

    private static Sweep WithNoise(Sweep clean)
    {
        static float[] Noisy(float[] samples) =>
            Array.ConvertAll(samples, sample => sample + 1e-5f * (Noise.NextSingle() - 0.5f));
        Trace? TraceOf(Polarisation each) => clean.Has(each) ? new Trace(Noisy(clean[each].Re), Noisy(clean[each].Im)) : null;
        return new Sweep(clean.Grid, [.. Enum.GetValues<Polarisation>().Select(TraceOf)]);
    }
}
