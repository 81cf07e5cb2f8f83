using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Refilling;

/// <summary>Publishes a reprocess from outside the node, whether that runs or not.</summary>
/// <remarks>The correction is stored in the node's folder first, so the node delivers whatever this does not.</remarks>
/// <param name="warn">Told of each look that is skipped.</param>
/// <param name="log">Told when the state of the link changes.</param>
public sealed class Publisher(string dataFolder, DeliveryOptions delivery, Action<string> warn, Action<string> log)
{
    internal const string WhyHeld =
        "The station is of version 0.1.0, and would keep the old results beside the new. The node sends them once it is updated.";

    /// <summary>The results that the station has stored.</summary>
    public long Delivered { get; private set; }

    /// <summary>Why some results were not delivered, or null.</summary>
    public string? Shortfall { get; private set; }

    /// <summary>Stores the correction at once. Its results are delivered as they are read, and the reading blocks meanwhile.</summary>
    /// <exception cref="Formats.InputException">No look matches, or a radar gives no result with it.</exception>
    public IEnumerable<ResultRecord> Publish(CorrectionPlan plan, CancellationToken cancellation)
    {
        var store = new CorrectionStore(dataFolder, RealDisk.Instance);
        List<Correction> earlier = store.Read(warn);
        (Correction correction, int looks) = store.Add(plan, TimeProvider.System.GetUtcNow());
        var archive = new CorrectedArchive(
            correction.Selection.Node!,
            dataFolder,
            RealDisk.Instance,
            [correction, .. earlier],
            warn
        );
        return Deliver(
            Announcement(correction, looks),
            archive.LooksOnAllCores(cancellation).Where(look => ScanTally.RevisionOf(look.Profile) == correction.Revision),
            cancellation
        );
    }

    private static EventRecord Announcement(Correction correction, int looks) =>
        new()
        {
            Id = Guid.NewGuid().ToString("N"),
            Node = correction.Selection.Node,
            Time = TimeProvider.System.GetUtcNow(),
            Severity = Severity.Info,
            Kind = "reprocessed",
            Message = $"reprocess --publish was run on {looks} looks.",
        };

    private IEnumerable<ResultRecord> Deliver(
        EventRecord announcement,
        IEnumerable<LookOutput> looks,
        CancellationToken cancellation
    )
    {
        using var outbox = new Outbox(delivery with { BatchInterval = TimeSpan.Zero }, path: null);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        outbox.Station.Patience = delivery.Link.Timeout;
        Task link = Task.Run(
            () => GuestLink.RunAsync(announcement.Node!, delivery, outbox, log, stopping.Token),
            CancellationToken.None
        );
        try
        {
            // The answer to it tells which version the station is.
            outbox.Commit(announcement);
            Try(() => outbox.Station.WaitAsync(() => outbox.Backlog == 0, TimeSpan.MaxValue, cancellation));
            if (outbox.Station.Kind == StationKind.FirstRelease)
                Shortfall ??= WhyHeld;
            List<NodeRecord> helping = [];
            foreach (LookOutput look in looks)
            {
                helping.AddRange([.. look.Results, look.Profile]);
                if (helping.Count >= StationCopy.RecordsInHelping)
                    Send(outbox, helping, cancellation);
                foreach (ResultRecord result in look.Results)
                    yield return result;
            }
            Send(outbox, helping, cancellation);
        }
        finally
        {
            stopping.Cancel();
            link.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private void Send(Outbox outbox, List<NodeRecord> helping, CancellationToken cancellation)
    {
        Try(() => outbox.Station.SendAsync(helping, cancellation));
        if (outbox.Station.RefusedScans().Count > 0)
            Shortfall ??= "The station set results aside. Its list of such messages says why.";
        if (Shortfall is null)
            Delivered += helping.Count(record => record is ResultRecord);
        helping.Clear();
    }

    private void Try(Func<Task> deliver)
    {
        try
        {
            if (Shortfall is null)
                Task.Run(deliver).GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            Shortfall =
                "No station answered. The correction is kept in the data folder, and the node delivers it when it has a link.";
        }
    }
}
