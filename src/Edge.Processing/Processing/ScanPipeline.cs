namespace SnowRadar.Edge.Processing;

/// <summary>The order of the work on a scan's looks, which is the same on a node, for files and for the archive.</summary>
internal static class ScanPipeline
{
    // A small look takes less time than handing it to another thread does.
    private const int PointsInBatch = 10_000,
        MostLooksInBatch = 32;

    /// <summary>Does one scan on the caller's thread.</summary>
    public static void Run(IReadOnlyList<LookJob> scan, Action<IReadOnlyList<LookJob>> follow)
    {
        foreach (LookJob job in Joined(scan))
            job.Survey();
        foreach (LookJob job in scan)
            job.Measure();
        follow(scan);
    }

    /// <summary>Does scans on all cores, and gives their looks back in order, with only a few scans in memory at a time.</summary>
    /// <param name="follow">Amends a scan's outputs by what came before. It gets one scan after another, on the caller's thread.</param>
    /// <returns>Each look, with what <paramref name="finish"/> made of it unless it was refused.</returns>
    public static IEnumerable<(LookJob Job, T? Finished)> Run<T>(
        IEnumerable<IReadOnlyList<LookJob>> scans,
        Action<IReadOnlyList<LookJob>> follow,
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation
    )
    {
        IEnumerable<IReadOnlyList<LookJob>> surveyed = Pass(scans.Select(Joined), job => job.Survey(), cancellation),
            measured = Pass(surveyed, job => job.Measure(), cancellation);
        return OnAllCores(measured.Select(Followed), job => (job, job.Finish(finish)), cancellation);

        IReadOnlyList<LookJob> Followed(IReadOnlyList<LookJob> scan)
        {
            follow(scan);
            return scan;
        }
    }

    private static IReadOnlyList<LookJob> Joined(IReadOnlyList<LookJob> scan)
    {
        foreach (LookJob job in scan)
            job.Scan = scan;
        return scan;
    }

    /// <summary>Gives each scan when the work on its last look is done.</summary>
    private static IEnumerable<IReadOnlyList<LookJob>> Pass(
        IEnumerable<IReadOnlyList<LookJob>> scans,
        Action<LookJob> work,
        CancellationToken cancellation
    )
    {
        return OnAllCores(scans, Done, cancellation).Where(job => job == job.Scan[^1]).Select(job => job.Scan);

        LookJob Done(LookJob job)
        {
            work(job);
            return job;
        }
    }

    private static IEnumerable<T> OnAllCores<T>(
        IEnumerable<IReadOnlyList<LookJob>> scans,
        Converter<LookJob, T> work,
        CancellationToken cancellation
    ) =>
        InOrder
            .Select(InBatches(scans.SelectMany(scan => scan)), batch => batch.ConvertAll(work), cancellation)
            .SelectMany(batch => batch);

    private static IEnumerable<List<LookJob>> InBatches(IEnumerable<LookJob> jobs)
    {
        List<LookJob> batch = [];
        long points = 0;
        foreach (LookJob job in jobs)
        {
            batch.Add(job);
            points += job.Points;
            if (points < PointsInBatch && batch.Count < MostLooksInBatch)
                continue;
            yield return batch;
            (batch, points) = ([], 0);
        }

        yield return batch;
    }
}
