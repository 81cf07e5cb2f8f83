using SnowRadar.Shared;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>Counts the current results of each scan, so that a node's question is answered without reading any of them.</summary>
internal sealed class ScanTallies(Database database)
{
    private readonly Dictionary<(string Node, string Scan), Change> _changes = [];

    public static ScanTally Read(Database database, string node, ScanSpan span) =>
        database
            .Rows(
                "SELECT scan, results, revision_sum, newest_revision FROM scans WHERE node = ?1 AND scan BETWEEN ?2 AND ?3",
                row => ScanTally.Of(row.GetString(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3)),
                node,
                span.First,
                span.Last
            )
            .Aggregate(default(ScanTally), (sum, scan) => sum.Plus(scan));

    /// <summary>Whether anything in the scan has been revised. If not, none of its looks needs looking up.</summary>
    public bool IsRevised(string node, string scan) => Of(node, scan).NewestRevision > 0;

    /// <param name="count">1 for a record that becomes current, and -1 for one that is replaced.</param>
    public void Count(NodeRecord record, string scan, int count)
    {
        Change change = Of(record.Node!, scan);
        long revision = ScanTally.RevisionOf(record);
        change.NewestRevision = Math.Max(change.NewestRevision, revision);
        if (record is not ResultRecord)
            return;
        change.Results += count;
        change.RevisionSum += count * revision;
    }

    public void Flush()
    {
        foreach (((string node, string scan), Change change) in _changes)
        {
            database.Execute(
                """
                INSERT INTO scans VALUES (?1, ?2, ?3, ?4, ?5)
                ON CONFLICT DO UPDATE SET results = results + ?3, revision_sum = revision_sum + ?4, newest_revision = ?5
                """,
                node,
                scan,
                change.Results,
                change.RevisionSum,
                change.NewestRevision
            );
        }
        _changes.Clear();
    }

    private Change Of(string node, string scan) =>
        _changes.TryGetValue((node, scan), out Change? known)
            ? known
            : _changes[(node, scan)] = new Change
            {
                NewestRevision =
                    database.Number("SELECT newest_revision FROM scans WHERE node = ?1 AND scan = ?2", node, scan) ?? 0,
            };

    private sealed class Change
    {
        public long Results { get; set; }

        public long RevisionSum { get; set; }

        public long NewestRevision { get; set; }
    }
}
