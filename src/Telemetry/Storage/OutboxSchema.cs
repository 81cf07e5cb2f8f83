using System.Numerics;
using Microsoft.Data.Sqlite;
using SnowRadar.Shared;

namespace SnowRadar.Telemetry.Storage;

/// <summary>The outbox's tables, and the way from each version of them to the next.</summary>
internal static class OutboxSchema
{
    // "SnRO", which marks an SQLite file as an outbox.
    private const long ApplicationId = 0x536E524F;

    // Step N leads from version N to N + 1. A file's tables are compared with this text, so never edit a released step.
    private static readonly string[] Steps =
    [
        """
            CREATE TABLE outbox (
                seq INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, channel TEXT NOT NULL, scan TEXT,
                refused INTEGER NOT NULL DEFAULT 0, json BLOB NOT NULL);
            CREATE INDEX outbox_by_channel ON outbox (channel, seq);
            CREATE TABLE commands (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, reply BLOB);
            """,
        """
            ALTER TABLE outbox ADD COLUMN checksum INTEGER;
            CREATE TABLE format (version INTEGER NOT NULL);
            INSERT INTO format VALUES (2);
            """,
    ];

    /// <returns>The file's version; 0 if it is empty.</returns>
    /// <exception cref="InvalidDataException">The file is not an outbox, or its tables are not as they were made.</exception>
    /// <exception cref="NotSupportedException">A newer version wrote it.</exception>
    public static int Check(Database database, string path)
    {
        HashSet<string> found = TablesOf(database);
        if (found.Count == 0)
            return 0;
        if (database.Number("PRAGMA application_id") != ApplicationId)
            throw new InvalidDataException("It is not an outbox.");

        // The version stands twice, so that one flipped bit does not pass for a newer program and stop every start.
        long version = database.Number("PRAGMA user_version") ?? 0;
        bool hasSecond = database.Number("SELECT 1 FROM sqlite_schema WHERE name = 'format'") is not null;
        long second = hasSecond ? database.Scalar("SELECT version FROM format") as long? ?? 0 : 1;
        if (version > Steps.Length && BitOperations.PopCount((uint)(version ^ second)) != 1)
            throw new NotSupportedException($"{path} was written by a newer snowradar. Update the program.");
        if (version != second || version < 1)
            throw new InvalidDataException("Its version is damaged.");

        using var model = new Database(":memory:", SqliteOpenMode.Memory);
        foreach (string step in Steps.Take((int)version))
            model.Execute(step);
        return found.IsSupersetOf(TablesOf(model)) ? (int)version : throw new InvalidDataException("Its tables are damaged.");
    }

    public static void Migrate(Database database, int version)
    {
        if (version == Steps.Length)
            return;
        database.InTransaction(() =>
        {
            foreach (string step in Steps.Skip(version))
                database.Execute(step);
            database.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Steps.Length}");
        });
    }

    private static HashSet<string> TablesOf(Database database) =>
        [
            .. database.Rows(
                "SELECT name, sql FROM sqlite_schema",
                row => $"{row.GetValue(0)} {row.GetValue(1)}".ReplaceLineEndings("\n")
            ),
        ];
}
