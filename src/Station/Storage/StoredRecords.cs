using Microsoft.Data.Sqlite;
using SnowRadar.Formats;
using SnowRadar.Shared;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>Read-only access to what a station has stored. Safe from any thread, and while the station runs.</summary>
public sealed class StoredRecords
{
    private const int PageSize = 2000;

    private readonly string _source;

    internal StoredRecords(string source) => _source = source;

    internal string Source => _source;

    public static bool ExistsIn(string folder) => File.Exists(StoreFile.PathIn(folder));

    /// <exception cref="InputException">The folder holds no database, or a damaged or newer one.</exception>
    public static StoredRecords Open(string folder) =>
        ExistsIn(folder)
            ? new StoredRecords(StoreFile.CheckForReading(StoreFile.PathIn(folder)))
            : throw new InputException("holds no station.db, so it is not a station's data folder.", folder);

    /// <summary>Streams the records oldest first, holding a page in memory at a time.</summary>
    public IEnumerable<T> Read<T>(RecordFilter? filter = null)
        where T : NodeRecord
    {
        Cursor? after = null;
        do
        {
            List<T> records;
            try
            {
                (records, after) = ReadPage<T>(filter ?? new RecordFilter(), PageSize, after, newestFirst: false);
            }
            catch (SqliteException failure) when (StoreFile.IsDamage(failure))
            {
                throw StoreFile.Damaged(_source);
            }

            foreach (T record in records)
                yield return record;
        } while (after is not null);
    }

    public long Count<T>()
        where T : NodeRecord =>
        Query(database => database.Number("SELECT sum(records) FROM series WHERE kind = ?1", RecordKind.Of(typeof(T))) ?? 0);

    /// <returns>The records, and where the next page starts if there is one.</returns>
    internal (List<T> Records, Cursor? Next) ReadPage<T>(RecordFilter filter, int limit, Cursor? after, bool newestFirst)
        where T : NodeRecord =>
        Query(database =>
        {
            if (filter.IsReplaced && !Schema.KeepsReplaced(database))
                return ([], null);
            var query = new PageQuery(RecordKind.Of(typeof(T)), filter, limit + 1, after, newestFirst);
            List<Cursor> places = database.Rows(query.Sql, row => new Cursor(row.GetInt64(0), row.GetInt64(1)), query.Values);
            List<T> records =
            [
                .. places
                    .Take(limit)
                    .SelectMany(place =>
                        database.Rows(
                            $"SELECT json FROM {filter.Table} WHERE seq = ?1",
                            row => RecordKind.Parse<T>(row.GetFieldValue<byte[]>(0)),
                            place.Seq
                        )
                    ),
            ];
            return (records, places.Count > limit ? places[limit - 1] : (Cursor?)null);
        });

    /// <summary>Runs reads that all see the database as it was at one moment.</summary>
    internal T Query<T>(Func<Database, T> read)
    {
        using var database = new Database(_source, SqliteOpenMode.ReadOnly);
        database.Execute("PRAGMA temp_store = MEMORY; BEGIN");
        return read(database);
    }
}
