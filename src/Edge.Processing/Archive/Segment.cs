using System.Globalization;

namespace SnowRadar.Edge.Archive;

/// <summary>One file of the archive. Files are numbered rather than dated, because a node's clock can be wrong.</summary>
internal sealed record Segment(string Path, long Number, long Bytes)
{
    private const string Extension = ".sraw";

    public static Segment Empty(string folder, long number) =>
        new(System.IO.Path.Combine(folder, number.ToString("D8", CultureInfo.InvariantCulture) + Extension), number, 0);

    /// <summary>The archive's files, oldest first. Other files in the folder are not the archive's to read or to drop.</summary>
    public static List<Segment> List(string folder, IDisk disk)
    {
        List<Segment> segments = [];
        foreach (DiskFile file in disk.List(folder))
        {
            string name = System.IO.Path.GetFileNameWithoutExtension(file.Path);
            if (
                file.Path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)
                && uint.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out uint number)
            )
            {
                segments.Add(new Segment(file.Path, number, file.Bytes));
            }
        }
        return [.. segments.OrderBy(segment => segment.Number)];
    }
}
