using System.Collections;
using System.Text.Json.Nodes;

namespace SnowRadar.Cli.Printing;

/// <summary>
/// Rows that can be gone through again. All but the first wait in a temporary file, so that a season takes no memory.
/// </summary>
internal sealed class RowSpool : IEnumerable<JsonObject>, IDisposable
{
    private const int MostInMemory = 500;

    private readonly List<JsonObject> _first = [];
    private StreamWriter? _rest;

    public void Add(JsonObject row)
    {
        if (_first.Count < MostInMemory)
            _first.Add(row);
        else
            (_rest ??= new StreamWriter(OpenTemporaryFile())).WriteLine(row.ToJsonString());
    }

    public IEnumerator<JsonObject> GetEnumerator()
    {
        foreach (JsonObject row in _first)
            yield return row;
        if (_rest is null)
            yield break;

        _rest.Flush();
        _rest.BaseStream.Position = 0;
        using var reader = new StreamReader(_rest.BaseStream, leaveOpen: true);
        while (reader.ReadLine() is { } line)
            yield return JsonNode.Parse(line)!.AsObject();
    }

    public void Dispose() => _rest?.Dispose();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static FileStream OpenTemporaryFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
}
