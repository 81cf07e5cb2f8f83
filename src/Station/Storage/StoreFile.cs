using Microsoft.Data.Sqlite;
using SnowRadar.Formats;
using SnowRadar.Shared;

namespace SnowRadar.Station.Storage;

/// <summary>Opens a data folder's database, having made sure that it is sound and of a version that this program knows.</summary>
internal static class StoreFile
{
    // Checking every page of a larger file would hold up each start; SQLite reports its damage on reaching it.
    private const long FullCheckLimitBytes = 256 << 20;

    private const int SqliteReadOnly = 8,
        SqliteCorrupt = 11,
        SqliteCannotOpen = 14,
        SqliteNotADatabase = 26;

    public static string PathIn(string folder) => Path.GetFullPath(Path.Combine(folder, "station.db"));

    public static Database OpenForWriting(string path)
    {
        if (File.Exists(path))
        {
            SetStrangeLogAside(path);

            // Only a writer can clear the journal that a kill during creation leaves. Otherwise the check writes nothing.
            Check(
                path,
                path,
                File.Exists(path + "-journal") ? SqliteOpenMode.ReadWrite : SqliteOpenMode.ReadOnly,
                everyPage: true
            );
        }

        var database = new Database(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            database.Execute(
                """
                PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -32768;
                PRAGMA wal_autocheckpoint = 8192; PRAGMA journal_size_limit = 67108864; PRAGMA temp_store = MEMORY
                """
            );
            Schema.Migrate(database, Schema.Migrations);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <returns>The name under which SQLite can read the file.</returns>
    public static string CheckForReading(string path)
    {
        string source = path;
        long version;
        try
        {
            version = Check(path, source, SqliteOpenMode.ReadOnly, everyPage: false);
        }
        catch (SqliteException failure)
            when (failure.SqliteErrorCode is SqliteReadOnly or SqliteCannotOpen && !File.Exists(path + "-wal"))
        {
            // On read-only media SQLite cannot make its shared-memory file. With no log beside it, nothing is writing.
            source = $"{new Uri(path).AbsoluteUri}?immutable=1";
            version = Check(path, source, SqliteOpenMode.ReadOnly, everyPage: false);
        }
        return version > 0 ? source : throw new InputException("is empty. Run `snowradar station` on its folder once.", path);
    }

    /// <summary>A restored backup may lie beside the log of the store that it replaced, and SQLite would mix the two.</summary>
    private static void SetStrangeLogAside(string path)
    {
        // This byte is 1 in a backup, and 2 once a station has opened the file.
        const int WriteVersionOffset = 18;
        if (!File.Exists(path + "-wal"))
            return;
        using (
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) { Position = WriteVersionOffset }
        )
        {
            if (file.ReadByte() != 1)
                return;
        }
        File.Move(path + "-wal", path + "-wal.before-restore", overwrite: true);
        File.Delete(path + "-shm");
    }

    /// <returns>The schema version; 0 for a database with nothing in it.</returns>
    private static long Check(string path, string source, SqliteOpenMode mode, bool everyPage)
    {
        try
        {
            using var database = new Database(source, mode);
            if (database.Number("SELECT count(*) FROM sqlite_schema") == 0)
                return 0;
            if (database.Number("PRAGMA application_id") != Schema.ApplicationId)
                throw new InputException("is another program's database. It was left untouched.", path);

            long version = database.Number("PRAGMA user_version") ?? 0;
            if (version > Schema.Migrations.Count)
            {
                throw new InputException(
                    $"was written by a newer snowradar (schema {version}; this one reads up to {Schema.Migrations.Count}). "
                        + "It was left untouched: upgrade the program.",
                    path
                );
            }

            bool checkPages = everyPage && new FileInfo(path).Length <= FullCheckLimitBytes;
            return version < 1 || (checkPages && database.Scalar("PRAGMA quick_check(1)") is not "ok")
                ? throw Damaged(path)
                : version;
        }
        catch (SqliteException failure) when (IsDamage(failure))
        {
            throw Damaged(path);
        }
    }

    public static bool IsDamage(SqliteException failure) => failure.SqliteErrorCode is SqliteCorrupt or SqliteNotADatabase;

    public static InputException Damaged(string path) =>
        new(
            "is damaged, or is not a station's database. It was left untouched: "
                + "restore a backup, or move it away to start afresh.",
            path
        );
}
