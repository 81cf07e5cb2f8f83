using System.Collections.Concurrent;

namespace SnowRadar.Edge.Processing;

/// <summary>As many processors of one radar as there are threads at work.</summary>
public sealed class ProcessorPool(RadarProcessor first)
{
    private readonly ConcurrentStack<RadarProcessor> _idle = new([first]);

    internal ProcessingSettings Settings => first.Settings;

    /// <summary>Names the settings without the retrievals, which leave σ⁰ as it is.</summary>
    internal string Sigma0Settings =>
        field ??= (Settings with { Interferometry = false, Pits = [], RetrieveNadirSnow = false, HeightErrorM = 0 }).Hash;

    public T Use<T>(Func<RadarProcessor, T> work)
    {
        RadarProcessor processor = _idle.TryPop(out RadarProcessor? idle) ? idle : new RadarProcessor(first);
        try
        {
            return work(processor);
        }
        finally
        {
            _idle.Push(processor);
        }
    }
}
