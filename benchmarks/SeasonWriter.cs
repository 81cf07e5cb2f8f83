using SnowRadar.Edge.Archive;

namespace SnowRadar.Benchmarks;

/// <summary>Makes a season's archive by repeating one archived scan hourly.</summary>
internal static class SeasonWriter
{
    public static void Write(string fromData, string toData, int scans)
    {
        List<ArchivedLook> looks =
            [.. new ArchiveReader(ArchiveSettings.FolderIn(fromData), RealDisk.Instance, Console.WriteLine).Read()];
        var writer = new ArchiveWriter(
            ArchiveSettings.FolderIn(toData), new ArchiveSettings(), RealDisk.Instance, Console.WriteLine);
        for (int scan = 0; scan < scans; scan++)
        {
            foreach (ArchivedLook archived in looks)
            {
                var stamp = archived.Look.Stamp with { Scan = $"scan-{scan}", Time = archived.Look.Stamp.Time?.AddHours(scan) };
                writer.Append(archived with { Look = archived.Look with { Stamp = stamp } });
            }
        }
    }
}
