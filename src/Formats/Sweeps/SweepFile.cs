using System.Text;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>Opens a sweep saved as Touchstone, as CITI or as a table.</summary>
public static class SweepFile
{
    private const int MaxMegabytes = 64;

    /// <summary>For each polarisation, the parameter that holds it when port 1 is V.</summary>
    public static IReadOnlyDictionary<string, string> UsualParameters { get; } =
        new OrderedDictionary<string, string>
        {
            ["vv"] = "S11",
            ["vh"] = "S12",
            ["hv"] = "S21",
            ["hh"] = "S22",
        };

    /// <summary>Refuses the file if any of its S-parameters cannot be used.</summary>
    public static SweepData Read(string path) => TextFile.Read(path, MaxMegabytes, utf8 => Parse(utf8, path));

    /// <summary>Reads one trace and those on its frequencies. Others need not be usable.</summary>
    public static SweepData Read(string path, SweepChoice choice) =>
        TextFile.Read(path, MaxMegabytes, utf8 => Parse(utf8, path, choice));

    internal static SweepData Parse(ReadOnlySpan<byte> utf8, string path, SweepChoice? choice = null)
    {
        Truncation.Refuse(utf8, path);
        if (TouchstoneReader.Recognises(utf8, path))
            return choice?.Headings is null ? new TouchstoneReader(path).Read(utf8) : throw NamesItsOwn("Touchstone");

        string text = TextFile.WithLineFeeds(Encoding.UTF8.GetString(utf8));
        var traces = new TraceSet(path);
        if (!CitiReader.Recognises(text))
            CsvSweepReader.Read(text, path, choice?.Headings, traces);
        else if (choice?.Headings is null)
            new CitiReader(path, traces).Read(text);
        else
            throw NamesItsOwn("CITI");
        return traces.ToSweep(choice);

        InputException NamesItsOwn(string format) => new($"a {format} file says itself what its columns hold.", path);
    }
}

/// <param name="Parameter">Such as "S21". Null takes the first trace that can be used.</param>
/// <param name="Headings">In place of a table's own, one for each column. An empty one leaves its column out.</param>
public sealed record SweepChoice(string? Parameter = null, IReadOnlyList<string>? Headings = null);
