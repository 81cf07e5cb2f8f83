using System.Globalization;
using Microsoft.Data.Sqlite;
using SnowRadar.Shared;

namespace SnowRadar.Telemetry.Storage;

/// <summary>outbox.db as a file: opening it, reading what is left of it, and making a sound one from a damaged one.</summary>
/// <param name="opened">Given each new connection.</param>
internal sealed class OutboxFile(string path, long mostBytes, Action<Database>? opened)
{
    private const int KeptDamagedFiles = 3;

    private static readonly string[] Suffixes = ["", "-wal", "-shm"];

    public long Bytes => Suffixes.Select(suffix => new FileInfo(path + suffix)).Sum(file => file.Exists ? file.Length : 0);

    public static bool IsFailure(Exception failure) =>
        failure is SqliteException or InvalidDataException or IOException or UnauthorizedAccessException;

    /// <summary>Whether a new file might do better. One that cannot be written is left where it is, so a wrong guess is free.</summary>
    public static bool IsDamage(Exception failure)
    {
        const int Busy = 5,
            Locked = 6,
            InputOutput = 10,
            Full = 13,
            Reading = 266,
            ShortReading = 522;
        return failure
            is InvalidDataException
                or SqliteException { SqliteErrorCode: not (Busy or Locked or InputOutput or Full) }
                or SqliteException { SqliteExtendedErrorCode: Reading or ShortReading };
    }

    public OutboxTable Open()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return new OutboxTable(path, mostBytes, opened);
    }

    /// <summary>Far cheaper than opening the file, which checks all of it.</summary>
    public bool HasRoom()
    {
        try
        {
            using var probe = new FileStream(
                path + ".probe",
                FileMode.Create,
                FileAccess.Write,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
            probe.Write(new byte[1 << 16]);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            return false;
        }
    }

    /// <summary>The sound records after a place, oldest first. The file must be closed.</summary>
    public IEnumerable<Parcel> ReadParcels(long afterSeq)
    {
        using var pages = new SqlitePages(path);
        foreach (SqlitePages.Cell cell in pages.Cells().Where(cell => cell.RowId > afterSeq))
        {
            if (
                pages.Columns(cell) is [null, var id, var channel, var scan, _, var json, .. var checksum]
                && Parcel.FromRow(cell.RowId, id, channel, scan, json, checksum.FirstOrDefault()) is { } parcel
            )
                yield return parcel;
        }
    }

    /// <summary>The file must be closed.</summary>
    public List<ObeyedCommand> ReadCommands()
    {
        using var pages = new SqlitePages(path);
        List<ObeyedCommand> commands = [];
        foreach (SqlitePages.Cell cell in pages.Cells())
        {
            if (pages.Columns(cell) is [null, string id, var reply])
                commands.Add(new ObeyedCommand(id, reply as byte[]));
        }
        return commands;
    }

    /// <summary>Copies what is sound into a new file, which then takes the place of the damaged one.</summary>
    /// <returns>Where the damaged file is kept, and how many records were saved.</returns>
    public (string Aside, long Saved) Mend(long afterSeq)
    {
        string draft = path + ".new";
        try
        {
            Delete(draft);
            long saved;
            using (var table = new OutboxTable(draft, long.MaxValue, opened))
            {
                foreach (Parcel[] some in ReadParcels(afterSeq).Chunk(1000))
                    table.Add(some);
                table.Absorb(0, [], ReadCommands());
                table.Database.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
                saved = table.Count;
            }
            string aside = NameAside();
            foreach (string suffix in Suffixes.Where(suffix => File.Exists(path + suffix)))
                File.Move(path + suffix, aside + suffix, overwrite: true);
            File.Move(draft, path);
            return (aside, saved);
        }
        finally
        {
            Delete(draft);
        }
    }

    private static void Delete(string file)
    {
        foreach (string each in Suffixes.Select(suffix => file + suffix).Where(File.Exists))
            File.Delete(each);
    }

    // A failing card must not be filled with copies.
    private string NameAside()
    {
        string stem = $"{path}.damaged-";
        int number =
            1
            + Directory
                .GetFiles(Path.GetDirectoryName(path)!, Path.GetFileName(stem) + "*")
                .Select(file => int.TryParse(file.AsSpan(stem.Length), CultureInfo.InvariantCulture, out int each) ? each : 0)
                .DefaultIfEmpty()
                .Max();
        Delete($"{stem}{number - KeptDamagedFiles}");
        return $"{stem}{number}";
    }
}
