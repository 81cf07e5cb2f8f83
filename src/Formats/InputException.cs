namespace SnowRadar.Formats;

/// <summary>Something that the user supplied is wrong. The message names the cause and what would be right.</summary>
public sealed class InputException : Exception
{
    public InputException(string cause, string? file = null, int? line = null, Exception? inner = null)
        : base(
            file is null ? cause
                : line is null ? $"{file}: {cause}"
                : $"{file}:{line}: {cause}",
            inner
        )
    {
        Cause = cause;
        File = file;
        Line = line;
    }

    /// <summary>The message without its place.</summary>
    public string Cause { get; }

    public string? File { get; }

    public int? Line { get; }
}
