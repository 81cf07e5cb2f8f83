using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>One row of a table, with its cells trimmed.</summary>
/// <param name="Line">Where it starts in its file, from 1.</param>
public sealed record TextRow(int Line, IReadOnlyList<string> Cells)
{
    /// <summary>Empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Count ? Cells[column] : "";

    internal int NumberCount => Cells.Count(cell => NumberText.TryParse(cell, out _));

    internal int FilledCount => Cells.Count(cell => cell.Length > 0);

    internal bool IsComment => DelimitedText.IsComment(this[0]);

    /// <summary>The row as one line of prose, whatever it was split at.</summary>
    internal string Prose => string.Join(' ', Cells.Where(cell => cell.Length > 0));
}
