using System.Numerics;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>One trace as its file has it.</summary>
/// <param name="Name">Null if the file gives none.</param>
/// <param name="Origin">Where it came from and how it was read, for the user.</param>
internal sealed record FileTrace(
    string? Name,
    string Origin,
    double[] FrequenciesHz,
    int[] Lines,
    double[] First,
    double[] Second,
    PairFormat Format
)
{
    public Complex this[int point] =>
        Format == PairFormat.RealImaginary
            ? new(First[point], Second[point])
            : Complex.FromPolarCoordinates(
                Format == PairFormat.DecibelsDegrees ? Math.Pow(10, First[point] / 20) : First[point],
                double.DegreesToRadians(Second[point])
            );

    public bool SharesFrequencies(FileTrace other) =>
        FrequenciesHz.Length == other.FrequenciesHz.Length
        && FrequenciesHz.Zip(other.FrequenciesHz).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * pair.First);
}

/// <summary>A file's traces, usable or not, from which a sweep is made.</summary>
internal sealed class TraceSet(string path)
{
    private const int MostTraces = 64;

    private readonly List<FileTrace> _traces = [];
    private readonly List<(string? Name, InputException Reason)> _refused = [];

    public bool NamesPolarisations { get; set; }

    public void Add(FileTrace trace)
    {
        if (_traces.Count == MostTraces)
            throw new InputException($"the file has more than the limit of {MostTraces} traces.", path);
        if (!_traces.Exists(other => Repeats(trace, other)))
            _traces.Add(trace);
    }

    /// <param name="name">The S-parameter that the trace would have been, if it names one.</param>
    public void Refuse(string? name, string cause, int? line) => _refused.Add((name, new InputException(cause, path, line)));

    /// <param name="choice">Null if all are needed, as when the polarisations are told by which are there.</param>
    public SweepData ToSweep(SweepChoice? choice)
    {
        // A parameter that is there whole may stand beside its VSWR or its group delay.
        var lacking = _refused.FindAll(each => each.Name is not null && !_traces.Exists(trace => trace.Name == each.Name));
        foreach ((string? name, InputException reason) in lacking)
        {
            if (choice is null || IsWanted(name))
                throw reason;
        }
        if (_traces.Count == 0)
            throw _refused.Count > 0 ? _refused[0].Reason : new InputException("the file has no data.", path);

        List<FileTrace> named = [.. _traces.Select((trace, index) => trace with { Name = NameOf(index) })];
        FileTrace lead = named.Find(trace => IsWanted(trace.Name)) ?? named[0];
        List<FileTrace> apart = named.FindAll(trace => !trace.SharesFrequencies(lead));
        string Apart(FileTrace trace) => $"{trace.Name} has other frequencies than {lead.Name}.";
        if (choice is null && apart is [var odd, ..])
            throw new InputException($"{Apart(odd)} Save them in files of their own.", path, odd.Lines[0]);

        List<FileTrace> taken = [.. named.Except(apart)];
        string unnamed = _traces is [{ Name: null }] ? " The file names no parameter, so S11 is assumed." : "";
        return Build(taken) with
        {
            NamesPolarisations = NamesPolarisations,
            Notes =
            [
                .. taken.Select(trace => $"{trace.Name} is taken from {trace.Origin}.{unnamed}"),
                .. apart.Select(trace => $"Left out: {Apart(trace)}"),
                .. lacking.DistinctBy(each => each.Name).Select(each => $"Left out: {each.Reason.Cause}"),
            ],
        };

        bool IsWanted(string? name) => name is not null && name.Equals(choice?.Parameter, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>An analyser saves one measurement twice if it shows it in two formats.</summary>
    private static bool Repeats(FileTrace trace, FileTrace other) =>
        trace.Name is not null
        && trace.Name == other.Name
        && trace.SharesFrequencies(other)
        && Enumerable.Range(0, trace.Lines.Length).All(i => (trace[i] - other[i]).Magnitude <= 2e-3 * trace[i].Magnitude + 1e-6);

    /// <summary>Of two different traces of one parameter, neither may pass for it.</summary>
    private string NameOf(int index)
    {
        string? name = _traces[index].Name;
        if (name is null)
            return _traces.Count == 1 ? "S11" : $"Trace{index + 1}";
        return _traces.Count(trace => trace.Name == name) == 1
            ? name
            : $"{name}.{Wording.Number(_traces.Take(index + 1).Count(trace => trace.Name == name))}";
    }

    private SweepData Build(List<FileTrace> traces)
    {
        FileTrace first = traces[0];
        var sweep = new SweepBuilder(path, [.. traces.Select(trace => trace.Name!)], first.Lines.Length);
        for (int point = 0; point < first.Lines.Length; point++)
        {
            sweep.BeginPoint(first.FrequenciesHz[point], first.Lines[point]);
            foreach ((int index, FileTrace trace) in traces.Index())
                sweep.Add(index, trace.First[point], trace.Second[point], trace.Format);
        }
        return sweep.Build();
    }
}
