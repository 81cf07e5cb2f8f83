namespace SnowRadar.Telemetry.Mqtt;

/// <summary>How sure it is that messages fail for their size.</summary>
internal enum Certainty
{
    None,
    Suspected,
    Likely,
    Certain,
}

/// <summary>Learns a limit that nobody announces, from which messages pass and which do not. Safe from any thread.</summary>
/// <remarks>
/// A miss counts only if a smaller message passes next, and one pass of the size that failed undoes them all. So a link that
/// fails at random is never blamed for long. A trial of a larger message is allowed now and then, with back-off.
/// </remarks>
internal sealed class SizeLimit(TimeProvider time, TimeSpan firstWait)
{
    private const int MissesToSuspect = 2,
        MissesToBelieve = 4,
        MissesToBeCertain = 10;

    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(12);

    private readonly Lock _lock = new();
    private int _passedBytes,
        _failedBytes = int.MaxValue,
        _misses;
    private int? _uncountedBytes,
        _loneMissBytes,
        _leastHeldBytes,
        _leastSkippedBytes;
    private long _triedAt;

    public Certainty Certainty =>
        _misses switch
        {
            >= MissesToBeCertain => Certainty.Certain,
            >= MissesToBelieve => Certainty.Likely,
            >= MissesToSuspect => Certainty.Suspected,
            _ => Certainty.None,
        };

    /// <summary>The largest payload that may be sent now.</summary>
    public int MostBytes
    {
        get
        {
            lock (_lock)
                return _misses == 0 ? int.MaxValue : Math.Max(UsualBytes, TrialBytes);
        }
    }

    /// <summary>The largest payload that is no trial.</summary>
    public int MostUsualBytes
    {
        get
        {
            lock (_lock)
                return _misses == 0 ? int.MaxValue : UsualBytes;
        }
    }

    /// <summary>The largest payload that is not known to fail.</summary>
    public int MostHopefulBytes
    {
        get
        {
            lock (_lock)
                return Certainty == Certainty.Certain ? _failedBytes - 1 : int.MaxValue;
        }
    }

    // Each pass and each miss narrows the limit down, and a miss costs more.
    private int UsualBytes => _passedBytes + (_failedBytes - _passedBytes) / 4;

    // The smallest that waits has the best chance. It may have grown since, or be gone.
    private int TrialBytes
    {
        get
        {
            int? leastBytes = _leastHeldBytes ?? _leastSkippedBytes;
            bool isUntried = leastBytes < _failedBytes;
            TimeSpan waited = time.GetElapsedTime(_triedAt);
            double waitS = firstWait.TotalSeconds * Math.Pow(2, isUntried ? 0 : _misses - MissesToSuspect);
            if (waited.TotalSeconds < waitS && waited < LongestWait)
                return 0;

            // While a limit is in doubt, a message that has not come back soon keeps no larger one waiting.
            bool isGone = _leastHeldBytes is null && Certainty < Certainty.Certain && waited.TotalSeconds > 4 * waitS;
            if (leastBytes is not { } bytes || isGone || waited > 2 * LongestWait)
                return int.MaxValue;
            return Math.Min(bytes + bytes / 8, isUntried ? _failedBytes - 1 : int.MaxValue);
        }
    }

    /// <summary>Notes the smallest record that waits for a trial now, or that none does.</summary>
    public void Holding(int? leastBytes)
    {
        lock (_lock)
            _leastHeldBytes = _misses > 0 && leastBytes > UsualBytes ? leastBytes : null;
    }

    /// <summary>Notes a message that was not sent. It may never come again, so held records do not wait for it.</summary>
    public void Skipped(int bytes)
    {
        lock (_lock)
        {
            if (_misses > 0 && bytes > UsualBytes)
                _leastSkippedBytes = Math.Min(bytes, _leastSkippedBytes ?? bytes);
        }
    }

    /// <summary>One that is larger than usual uses up the trial.</summary>
    public void Sending(int bytes)
    {
        lock (_lock)
        {
            if (_misses > 0 && bytes > UsualBytes)
                AwaitNextTrial();
        }
    }

    /// <summary>Of several that are lost together, only the largest is sure to be over a limit.</summary>
    public void Missed(int bytes)
    {
        lock (_lock)
        {
            _uncountedBytes = Math.Max(bytes, _uncountedBytes ?? 0);

            // Or a link that loses a small message now and then would put off the trial for ever.
            if (bytes > UsualBytes)
                _triedAt = time.GetTimestamp();
        }
    }

    /// <summary>Of several that were each lost on their own, the smallest of a size that has not passed tells most.</summary>
    public void MissedEach(IReadOnlyList<int> sizesBytes)
    {
        lock (_lock)
            Missed(sizesBytes.Where(bytes => bytes > _passedBytes).DefaultIfEmpty(sizesBytes.Max()).Min());
    }

    /// <summary>Even a tiny message was lost, so the last misses prove nothing.</summary>
    public void Excuse()
    {
        lock (_lock)
        {
            _uncountedBytes = null;
            Waver();
        }
    }

    public void Passed(int bytes)
    {
        lock (_lock)
        {
            if (bytes >= _loneMissBytes)
                _loneMissBytes = null;
            if (bytes >= _failedBytes)
                (_failedBytes, _misses) = (int.MaxValue, 0);
            if (_uncountedBytes is { } missed && missed > bytes)
                Count(missed);
            (_passedBytes, _uncountedBytes) = (Math.Max(_passedBytes, bytes), null);
            if (_leastHeldBytes <= UsualBytes)
                _leastHeldBytes = null;
            if (_leastSkippedBytes <= UsualBytes)
                _leastSkippedBytes = null;
        }
    }

    private void Count(int missedBytes)
    {
        if (_misses > 0 && missedBytes > _passedBytes)
        {
            (_failedBytes, _misses) = (Math.Min(_failedBytes, missedBytes), _misses + 1);
            _triedAt = time.GetTimestamp();
        }
        else if (_loneMissBytes is { } earlier)
        {
            // What passed before says nothing of a limit that is new.
            (_passedBytes, _failedBytes, _misses) = (0, Math.Max(earlier, missedBytes), MissesToSuspect);
            _loneMissBytes = null;
            AwaitNextTrial();
        }
        else
        {
            _loneMissBytes = missedBytes;
            Waver();
        }
    }

    private void AwaitNextTrial() => (_triedAt, _leastHeldBytes, _leastSkippedBytes) = (time.GetTimestamp(), null, null);

    private void Waver() => _misses = Certainty == Certainty.Certain ? _misses : Math.Min(_misses, MissesToSuspect);
}
