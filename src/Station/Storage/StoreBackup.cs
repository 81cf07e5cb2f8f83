using Microsoft.Data.Sqlite;
using SnowRadar.Formats;
using SnowRadar.Shared;

namespace SnowRadar.Station.Storage;

/// <summary>Copies a station's store as it was at one moment, while the station goes on receiving.</summary>
public static class StoreBackup
{
    /// <summary>Writes a file that can take the place of <c>station.db</c>. A failure leaves an older backup as it was.</summary>
    /// <returns>The records in the copy.</returns>
    /// <exception cref="InputException">The folder is not a station's, its store is damaged, or the output is the store.</exception>
    /// <exception cref="IOException">The output cannot be written.</exception>
    public static long Write(string dataFolder, string output)
    {
        string source = StoredRecords.Open(dataFolder).Source,
            target = Path.GetFullPath(output),
            partial = target + ".partial";
        if (Directory.Exists(target))
            throw new InputException("is a folder. Name the file to write.", output);
        if (IsPartOfAStore(target))
            throw new InputException("is a station's own store, and would be overwritten. Name another output.", output);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Delete(partial);
            using (var store = new Database(source, SqliteOpenMode.ReadOnly))
                store.Execute("VACUUM INTO ?1", partial);
            long records = CountChecked(partial) ?? throw StoreFile.Damaged(StoreFile.PathIn(dataFolder));
            using (var file = new FileStream(partial, FileMode.Open, FileAccess.ReadWrite))
                file.Flush(flushToDisk: true);
            File.Move(partial, target, overwrite: true);
            return records;
        }
        catch (SqliteException failure) when (StoreFile.IsDamage(failure))
        {
            throw StoreFile.Damaged(StoreFile.PathIn(dataFolder));
        }
        catch (Exception failure) when (failure is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{output} cannot be written: {failure.Message}", failure);
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }

    // Told by what lies beside it, since a link can give a folder any name.
    private static bool IsPartOfAStore(string path) =>
        Path.GetFileName(path) is "station.db" or "station.db-wal" or "station.db-shm"
        && File.Exists(Path.Combine(Path.GetDirectoryName(path)!, "station.lock"));

    private static long? CountChecked(string path)
    {
        using var copy = new Database(path, SqliteOpenMode.ReadOnly);
        return copy.Scalar("PRAGMA quick_check(1)") is "ok" ? copy.Number("SELECT count(*) FROM records") : null;
    }
}
