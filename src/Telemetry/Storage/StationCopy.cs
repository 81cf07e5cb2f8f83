using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Storage;

/// <summary>What is at the other end of the link.</summary>
internal enum StationKind
{
    Unheard,

    /// <summary>The broker's word is enough, and no station has spoken.</summary>
    None,

    /// <summary>Version 0.1.0. It answers no question, and would store a revised result beside the old one.</summary>
    FirstRelease,
    Current,
}

/// <summary>The station's copy of a node's results, as the node can question and refill it. One asker at a time.</summary>
/// <param name="pace">The least time between two helpings of old records.</param>
internal sealed class StationCopy(Outbox outbox, LinkOptions link, TimeSpan pace)
{
    public const int RecordsInHelping = 200;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(15);

    private readonly Signal _news = new(link.Time);
    private volatile StationKind _kind;
    private volatile Ack? _answer;
    private Reply? _question;
    private string? _run;
    private long _doubts,
        _lost;
    private long? _servedAt;
    private int _mostSpans = ScanSpan.MostInQuestion;

    /// <summary>Raised when the link has something more to send.</summary>
    public event Action? Stirred;

    public StationKind Kind
    {
        get => _kind;
        init => _kind = value;
    }

    /// <summary>Grows with each reason to think that the station may lack something.</summary>
    public long Doubts => Volatile.Read(ref _doubts);

    /// <summary>If set, a wait that lasts longer than this ends in a <see cref="TimeoutException"/>.</summary>
    public TimeSpan? Patience { get; set; }

    public void Doubt()
    {
        Interlocked.Increment(ref _doubts);
        Wake();
    }

    public void NoteLoss(long mostRecords)
    {
        Interlocked.Add(ref _lost, mostRecords);
        Doubt();
    }

    /// <returns>At most how many records the outbox has lost since the last call.</returns>
    public long TakeLoss() => Interlocked.Exchange(ref _lost, 0);

    public void Wake() => _news.Raise();

    /// <summary>A station that has started afresh may have been restored or replaced.</summary>
    public void Hear(Ack ack)
    {
        StationKind kind = ack.Run is null ? StationKind.FirstRelease : StationKind.Current;
        if (ack.Tallies is not null)
            _answer = ack;
        if ((kind, ack.Run) != (_kind, _run))
        {
            (_kind, _run) = (kind, ack.Run);
            Interlocked.Increment(ref _doubts);
        }
        Wake();
    }

    public Reply? TakeQuestion() => Interlocked.Exchange(ref _question, null);

    /// <returns>Whether it came true within the time.</returns>
    public async Task<bool> WaitAsync(Func<bool> isTrue, TimeSpan longest, CancellationToken cancellation)
    {
        long began = link.Time.GetTimestamp();
        while (!isTrue())
        {
            TimeSpan waited = link.Time.GetElapsedTime(began);
            if (waited >= Patience)
                throw new TimeoutException("The station has not answered in time.");
            if (waited >= longest)
                return false;
            TimeSpan left = (Patience < longest ? Patience.Value : longest) - waited;
            await _news.WaitAsync(left < LongestWait ? left + TimeSpan.FromMilliseconds(1) : LongestWait, cancellation);
        }
        return true;
    }

    /// <summary>Waits until the results that are in the outbox now have been answered for.</summary>
    public async Task SettleAsync(CancellationToken cancellation)
    {
        (int Generation, long LastSeq) mark = (-1, 0);
        long backlog;

        // Patience is for silence, so it starts afresh whenever the backlog shrinks.
        while ((backlog = outbox.Backlog) > 0 && !IsSettled())
            await WaitAsync(() => outbox.Backlog < backlog || IsSettled(), LongestWait, cancellation);

        bool IsSettled() =>
            outbox.Read(table =>
            {
                if (mark.Generation != outbox.Generation || outbox.HasUnfed)
                    mark = (outbox.Generation, table.LastSeq);
                return !outbox.HasUnfed && !(table.FirstResultSeq <= mark.LastSeq);
            });
    }

    /// <summary>The scans of which the outbox holds results that the station has refused. Rebuilding would not help them.</summary>
    public HashSet<string> RefusedScans() => outbox.Read(table => table.RefusedScans());

    /// <returns>Null if a station that answers no questions has taken over.</returns>
    public async Task<IReadOnlyList<ScanTally>?> AskAsync(IReadOnlyList<ScanSpan> spans, CancellationToken cancellation)
    {
        List<ScanTally> tallies = [];
        (string id, int askedSpans, TimeSpan wait) = ("", 0, link.Timeout);
        while (tallies.Count < spans.Count)
        {
            if (Kind != StationKind.Current)
                return null;

            // The same question keeps its id, so that a late answer counts.
            ScanSpan[] part = [.. spans.Skip(tallies.Count).Take(_mostSpans)];
            if (part.Length != askedSpans)
                (id, askedSpans) = (Guid.NewGuid().ToString("N")[..12], part.Length);
            if (await AskOnceAsync(id, part, wait, cancellation) is { } answer)
            {
                tallies.AddRange(answer);
                (askedSpans, _mostSpans) = (0, Math.Min(_mostSpans + 1, ScanSpan.MostInQuestion));
                continue;
            }

            // It, or its answer, may be too large for the broker.
            if (part.Length > 1)
                _mostSpans = part.Length / 2;
            wait = wait < LongestWait / 2 ? 2 * wait : LongestWait;
        }
        return tallies;
    }

    /// <summary>Sends one helping of old records, and waits for it, so that new ones never queue behind a season.</summary>
    public async Task SendAsync(IReadOnlyList<NodeRecord> records, CancellationToken cancellation)
    {
        if (records.Count == 0)
            return;
        if (_servedAt is { } served)
            await WaitAsync(() => false, pace - link.Time.GetElapsedTime(served), cancellation);
        _servedAt = link.Time.GetTimestamp();
        outbox.Restock(records);
        Stirred?.Invoke();
        await SettleAsync(cancellation);
    }

    private async Task<IReadOnlyList<ScanTally>?> AskOnceAsync(
        string id,
        ScanSpan[] spans,
        TimeSpan wait,
        CancellationToken cancellation
    )
    {
        _question = new Reply
        {
            Id = id,
            Ok = true,
            Message = "",
            Spans = spans,
        };
        Stirred?.Invoke();
        long doubts = Doubts;
        await WaitAsync(() => Answer() is not null || Doubts != doubts, wait, cancellation);
        return Answer();

        IReadOnlyList<ScanTally>? Answer() =>
            _answer is { Stored: [var asked], Tallies: { } tallies } && asked == id && tallies.Count == spans.Length
                ? tallies
                : null;
    }
}
