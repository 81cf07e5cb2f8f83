using System.Security.Cryptography;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Commands;

// Fetching a scan's raw sweeps as a zip file, in pieces that suit the link. A broken link resumes where it was.
public sealed partial class Commander
{
    /// <exception cref="IOException">The node does not have the scan, or the file arrived damaged.</exception>
    public async Task<byte[]> FetchAsync(string scan, CancellationToken cancellation)
    {
        var file = new MemoryStream();
        await FetchAsync(scan, _ => file = new MemoryStream(), cancellation);
        return file.ToArray();
    }

    /// <param name="open">
    /// Given the whole file's SHA-256, opens where it goes. What is already there is taken as its beginning, so a fetch can go
    /// on from an earlier run. The stream is closed at the end.
    /// </param>
    /// <exception cref="IOException">The node does not have the scan, or the file arrived damaged and has been emptied.</exception>
    public async Task FetchAsync(string scan, Func<string, Stream> open, CancellationToken cancellation)
    {
        var pacer = new PiecePacer(options.Timeout);
        using var download = new Download(open, log);
        string? failure = null;
        await ConverseAsync(
            async (session, keepAlive, token) =>
            {
                while (failure is null && !download.IsWhole)
                {
                    if (await AskForPieceAsync(session, scan, download.Offset, pacer, keepAlive, token) is not { } reply)
                        continue;
                    failure = reply.Piece is { } piece ? download.Take(piece) : reply.Message;
                    keepAlive(life);
                }
            },
            cancellation
        );
        if ((failure ?? download.Verify()) is { } cause)
            throw new IOException(cause);
    }

    /// <returns>Null if none came in time. A broker may drop what is too large for it and tell no one.</returns>
    private async Task<Reply?> AskForPieceAsync(
        BrokerSession session,
        string scan,
        long offset,
        PiecePacer pacer,
        Action<TimeSpan> keepAlive,
        CancellationToken cancellation
    )
    {
        Command command = Command.Create(CommandAction.Fetch, time.GetUtcNow(), life) with
        {
            Scan = scan,
            Offset = offset,
            MostBytes = pacer.Bytes,
        };
        long began = options.Time.GetTimestamp();
        using var patience = new CancellationTokenSource(options.Timeout, options.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, patience.Token);
        Reply? reply = null;
        try
        {
            reply = await ExchangeAsync(session, command, keepAlive, either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // Asked for again, with fewer bytes.
        }
        finally
        {
            if (reply is null)
                pacer.Lost();
            else
                pacer.Arrived(options.Time.GetElapsedTime(began));
        }
        return reply;
    }

    private sealed class Download(Func<string, Stream> open, Action<string> log) : IDisposable
    {
        private Stream? _file;
        private FilePiece? _last;

        public long Offset => _file?.Length ?? 0;

        public bool IsWhole => Offset >= _last?.TotalBytes;

        /// <returns>What went wrong. It is not thrown, since the link would take it for a failure of its own.</returns>
        public string? Take(FilePiece piece)
        {
            if (piece.Sha256.Length != 2 * SHA256.HashSizeInBytes || !piece.Sha256.All(char.IsAsciiHexDigit))
                return "The node's reply cannot be read.";
            try
            {
                // The file differs if the scan was still going on when the fetch began.
                if (_file is null || piece.Sha256 != _last!.Sha256)
                {
                    _file?.Dispose();
                    _file = open(piece.Sha256);
                    if (_file.Seek(0, SeekOrigin.End) > 0)
                        log($"Going on from byte {Offset} of {piece.TotalBytes}.");
                }
                _last = piece;
                if (piece.Offset != Offset || IsWhole)
                    return null;
                _file.Write(piece.Data);
                _file.Flush();
                if (!IsWhole && 10 * Offset / piece.TotalBytes > 10 * piece.Offset / piece.TotalBytes)
                    log($"{100 * Offset / piece.TotalBytes}% of {piece.TotalBytes} bytes.");
                return piece.Data.Length > 0 ? null : "The node sent an empty piece.";
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                return $"The sweeps cannot be written: {failure.Message}";
            }
        }

        public string? Verify()
        {
            _file!.Position = 0;
            if (Convert.ToHexStringLower(SHA256.HashData(_file)) == _last!.Sha256)
                return null;
            _file.SetLength(0);
            return "The sweeps arrived damaged. Fetch them again.";
        }

        public void Dispose() => _file?.Dispose();
    }
}
