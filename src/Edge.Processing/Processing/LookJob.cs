using SnowRadar.Dsp.Backscatter;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Processing;

/// <summary>One look on its way to results. A refusal travels with it, so that the other looks of its scan go on.</summary>
/// <param name="processors">Those of the look's radar. Null if the look was refused before it began.</param>
/// <param name="load">Gives the sweeps, on any thread.</param>
internal sealed class LookJob(ProcessorPool? processors, Func<Look> load)
{
    private Look? _look;
    private LookSummary? _summary;
    private ScanAdvice? _advice;

    public ProcessorPool? Processors => processors;

    public required LookStamp Stamp { get; init; }

    /// <summary>The frequencies in all its spots, which is how much work it is.</summary>
    public long Points { get; init; }

    /// <summary>False reads the sweeps again for each pass, for a scan that is too large to hold.</summary>
    public bool KeepsSweeps { get; init; } = true;

    /// <summary>All the looks of its scan, itself and those of other radars among them.</summary>
    public IReadOnlyList<LookJob> Scan { get; set; } = [];

    public Look Look => _look ?? (KeepsSweeps ? _look = load() : load());

    public LookOutput? Output { get; set; }

    public InputException? Refusal { get; set; }

    private IEnumerable<LookJob> Fellows =>
        Scan.Where(other => other.Processors == processors && other.Stamp.Radar == Stamp.Radar);

    /// <summary>Measures the look alone, if any other can learn from it.</summary>
    public void Survey()
    {
        if (Fellows.Skip(1).Any())
            Try((radar, look) => _summary = radar.Summarise(look));
    }

    /// <summary>Measures the look with what its scan tells. Every look of the scan must have been surveyed.</summary>
    public void Measure()
    {
        if (_summary is not null)
        {
            LookSummary[] summaries = [.. Fellows.Select(fellow => fellow._summary).OfType<LookSummary>()];
            (_advice = new ScanAdvice()).Gather(summaries, summaries.Length, Array.IndexOf(summaries, _summary));
        }

        Try((radar, look) => Output = radar.Process(look, _advice));
    }

    /// <summary>Hands the output to a caller, with a processor that can go into the look's detail.</summary>
    public T? Finish<T>(Func<LookOutput, RadarProcessor, T> finish)
    {
        try
        {
            return Refusal is null ? processors!.Use(radar => finish(Output!, radar.TurnTo(() => Look, _advice))) : default;
        }
        catch (InputException refusal)
        {
            Refusal = refusal;
            return default;
        }
    }

    /// <summary>Lets the sweeps go, since a job may be listed for far longer than it is at work.</summary>
    public void Unload() => _look = null;

    private void Try<T>(Func<RadarProcessor, Look, T> work)
    {
        if (Refusal is not null)
            return;
        try
        {
            Look look = Look;
            processors!.Use(radar => work(radar, look));
        }
        catch (InputException refusal)
        {
            Refusal = refusal;
        }
    }
}
