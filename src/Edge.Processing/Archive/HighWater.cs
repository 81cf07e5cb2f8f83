using System.Globalization;

namespace SnowRadar.Edge.Archive;

/// <summary>The size that the archive had when it last made room on a low disk. It makes none again until it has that size back.</summary>
/// <remarks>
/// Otherwise another program would take each file's room in turn, and the season with it. The mark outlasts a restart as the
/// name of an empty file, which even a full disk can hold. It lapses when the oldest file is no longer the one that it names.
/// </remarks>
internal sealed class HighWater
{
    private const string Prefix = "high-water-";

    private readonly string _folder;
    private readonly IDisk _disk;
    private (long Bytes, long OldestNumber) _mark;

    public HighWater(string folder, IDisk disk)
    {
        (_folder, _disk) = (folder, disk);
        _mark = Marks().Select(mark => (mark.Bytes, mark.OldestNumber)).DefaultIfEmpty().MaxBy(mark => mark.OldestNumber);
    }

    /// <returns>Null if there is no mark for an archive that begins with this file.</returns>
    public long? BytesFrom(long oldestNumber) => _mark.OldestNumber == oldestNumber ? _mark.Bytes : null;

    public void Set(long bytes, long oldestNumber)
    {
        _mark = (bytes, oldestNumber);
        try
        {
            List<(string Path, long Bytes, long OldestNumber)> earlier = Marks();
            _disk.Append(Path.Combine(_folder, FormattableString.Invariant($"{Prefix}{bytes}-{oldestNumber}")), []);
            earlier.FindAll(mark => (mark.Bytes, mark.OldestNumber) != _mark).ForEach(mark => _disk.Delete(mark.Path));
        }
        catch (IOException)
        {
            // It still holds until the next start.
        }
    }

    private List<(string Path, long Bytes, long OldestNumber)> Marks()
    {
        List<(string, long, long)> marks = [];
        foreach (DiskFile file in _disk.List(_folder))
        {
            if (
                Path.GetFileName(file.Path) is var name
                && name.StartsWith(Prefix, StringComparison.Ordinal)
                && name[Prefix.Length..].Split('-') is [var size, var number]
                && long.TryParse(size, CultureInfo.InvariantCulture, out long bytes)
                && long.TryParse(number, CultureInfo.InvariantCulture, out long oldest)
            )
                marks.Add((file.Path, bytes, oldest));
        }
        return marks;
    }
}
