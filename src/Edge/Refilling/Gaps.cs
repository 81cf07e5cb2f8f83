using System.Globalization;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Reporting;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Refilling;

/// <summary>Tells the station of results that it lacks and that the node cannot give again.</summary>
internal static class Gaps
{
    private const int MostEvents = 20;

    /// <summary>One event for each run of scans. The same run has the same id, so a station stores it once.</summary>
    public static void Report(Journal journal, IEnumerable<LedgerEntry> ledger, IReadOnlySet<string> lost)
    {
        List<List<string>> runs = [];
        bool isInRun = false;
        foreach (
            string scan in ledger.Where(entry => entry.Results > 0).Select(entry => entry.Scan).Order(StringComparer.Ordinal)
        )
        {
            if (lost.Contains(scan) && !isInRun && runs.Count < MostEvents)
                runs.Add([]);
            isInRun = lost.Contains(scan);
            if (isInRun)
                runs[^1].Add(scan);
        }
        foreach (List<string> run in runs)
        {
            EventRecord gap = journal.Event(
                Severity.Warning,
                "results_gap",
                $"The station lacks results of {run.Count} scans, from {run[0]} to {run[^1]}, and the archive cannot give them again: "
                    + "their raw sweeps were dropped, moved away, damaged or never stored."
            );
            journal.Commit(
                gap with
                {
                    Id = Fingerprint.IdOf($"{gap.Node}\n{gap.Message}"),
                    From = SlotOf(run[0]),
                    To = SlotOf(run[^1]),
                }
            );
        }
    }

    private static DateTimeOffset? SlotOf(string scan) =>
        DateTimeOffset.TryParseExact(
            scan.Split('-')[0],
            "yyyyMMdd'T'HHmmssK",
            CultureInfo.InvariantCulture,
            default,
            out DateTimeOffset slot
        )
            ? slot
            : null;
}
