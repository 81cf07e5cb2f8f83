using System.Text;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>Opens a sweep saved as Touchstone or as a table.</summary>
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

    public static SweepData Read(string path) => TextFile.Read(path, MaxMegabytes, utf8 => Parse(utf8, path));

    internal static SweepData Parse(ReadOnlySpan<byte> utf8, string path)
    {
        Truncation.Refuse(utf8, path);
        return TouchstoneReader.Recognises(utf8, path)
            ? new TouchstoneReader(path).Read(utf8)
            : CsvSweepReader.Read(DataTable.Parse(TextFile.WithLineFeeds(Encoding.UTF8.GetString(utf8)), path));
    }
}
