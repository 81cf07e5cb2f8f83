namespace SnowRadar.Telemetry.Messages;

/// <summary>How a command ended.</summary>
public sealed record Reply
{
    /// <summary>The command's id.</summary>
    public required string Id { get; init; }

    public required bool Ok { get; init; }

    /// <summary>Plain words for the operator.</summary>
    public required string Message { get; init; }

    /// <summary>Set when the node cannot tell the command's age. It has not run; send it again with this value.</summary>
    public string? Challenge { get; init; }

    public FilePiece? Piece { get; init; }

    /// <summary>Makes this a node's question: what does the station hold of these? A broker's rules allow a node no other topic.</summary>
    public IReadOnlyList<ScanSpan>? Spans { get; init; }
}

/// <summary>Part of the file that holds a scan's raw sweeps.</summary>
public sealed record FilePiece
{
    public required long Offset { get; init; }

    public required long TotalBytes { get; init; }

    /// <summary>Of the whole file.</summary>
    public required string Sha256 { get; init; }

    public required byte[] Data { get; init; }
}
