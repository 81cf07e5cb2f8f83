using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Commands;

/// <summary>
/// Lets through only commands that are valid, fresh and new. Each is written down before it runs, so it runs at most once.
/// </summary>
internal sealed class CommandGate(ICommandHandler handler, Outbox outbox, TimeProvider time)
{
    private const int RememberedCommands = 10_000,
        MostPieceBytes = 128 << 10,
        ReplyFrameBytes = 384;

    // For an operator who asks for no size. At 9,600 bit/s it takes half the usual timeout.
    private const int UsualPieceBytes = 12 << 10;

    private static readonly TimeSpan ChallengeLife = TimeSpan.FromMinutes(2),
        MostClockError = TimeSpan.FromMinutes(10);

    private readonly ConcurrentDictionary<string, bool> _running = [];
    private readonly Lock _fetching = new();
    private Challenge _challenge = new("", 0);
    private (string Scan, byte[] Zip, string Sha256)? _fetched;

    /// <summary>What the broker of the moment lets through.</summary>
    public SizeLimits? Limits { get; set; }

    /// <returns>Null if there is nothing to say: the message has no id, or the command is still running.</returns>
    public async Task<Reply?> HandleAsync(Incoming message, CancellationToken cancellation)
    {
        if (MessageJson.FindId(message.Payload) is not { } id || !_running.TryAdd(id, true))
            return null;
        try
        {
            if (Recall(id) is { } earlier)
                return earlier;
            if (RecordJson.TryParse(message.Payload, MessageJson.Default.Command) is not { } command)
                return Refusal(
                    id,
                    "The command cannot be read. It needs an id, an action, and the times at which it was issued and expires."
                );
            if (FindObjection(command, message.IsRetained) is { } objection)
                return objection;
            if (command.Action != CommandAction.Fetch)
                return await RunOnceAsync(command, cancellation);

            // On any other clock the link keeps off the thread pool.
            return time == TimeProvider.System ? await Task.Run(() => Fetch(command), cancellation) : Fetch(command);
        }
        catch (Exception failure) when (failure is SqliteException or IOException)
        {
            return Refusal(id, $"The node's disk failed, so the command was not run. {failure.Message}");
        }
        finally
        {
            _running.TryRemove(id, out _);
        }
    }

    private static Reply Refusal(string id, string message) =>
        new()
        {
            Id = id,
            Ok = false,
            Message = message,
        };

    private Reply? FindObjection(Command command, bool isRetained)
    {
        if (isRetained)
            return Refusal(command.Id, "A retained command is never obeyed. Send it without the retain flag.");
        if (command.FindFault() is { } fault)
            return Refusal(command.Id, fault);
        if (handler.TrustedTime is { } now)
        {
            return now > command.Expires ? Refusal(command.Id, "The command had expired when it arrived.")
                : command.Issued > now + MostClockError
                    ? Refusal(command.Id, "The command was issued in the node's future. Check both clocks.")
                : null;
        }

        // With no clock, only an answer to a recent question proves that a command is recent.
        if (_challenge.Value.Length == 0 || time.GetElapsedTime(_challenge.MadeAt) > ChallengeLife)
            _challenge = new(Guid.NewGuid().ToString("N"), time.GetTimestamp());
        return command.Challenge == _challenge.Value
            ? null
            : Refusal(command.Id, "The node's clock is not set. Send the command again with this challenge.") with
            {
                Challenge = _challenge.Value,
            };
    }

    private Reply? Recall(string id) =>
        outbox
            .WithDisk(database =>
                database.Rows(
                    "SELECT reply FROM commands WHERE id = ?1",
                    row =>
                        (row.IsDBNull(0) ? null : RecordJson.TryParse(row.GetFieldValue<byte[]>(0), MessageJson.Default.Reply))
                        ?? Refusal(id, "The node restarted while it ran this command. It will not be run again."),
                    id
                )
            )
            .FirstOrDefault();

    private async Task<Reply> RunOnceAsync(Command command, CancellationToken cancellation)
    {
        outbox.WithDisk(database =>
            database.Execute("DELETE FROM commands WHERE seq <= (SELECT max(seq) FROM commands) - ?1", RememberedCommands)
        );
        outbox.WithDisk(database => database.Execute("INSERT INTO commands (id) VALUES (?1)", command.Id));
        (bool ok, string message) = await handler.RunAsync(command, cancellation);
        var reply = new Reply
        {
            Id = command.Id,
            Ok = ok,
            Message = message,
        };
        try
        {
            byte[] json = JsonSerializer.SerializeToUtf8Bytes(reply, MessageJson.Default.Reply);
            outbox.WithDisk(database => database.Execute("UPDATE commands SET reply = ?2 WHERE id = ?1", command.Id, json));
        }
        catch (SqliteException)
        {
            // It has run, and its mark already keeps it from running again.
        }
        return reply;
    }

    /// <summary>
    /// A fetch changes nothing, so it may be repeated freely. The file is kept only until its last piece is out.
    /// </summary>
    private Reply Fetch(Command command)
    {
        lock (_fetching)
        {
            if (_fetched?.Scan != command.Scan)
            {
                using var file = new MemoryStream();
                if (handler.WriteSweeps(command.Scan!, file) is { Ok: false } failure)
                    return Refusal(command.Id, failure.Message);
                _fetched = (
                    command.Scan!,
                    file.ToArray(),
                    Convert.ToHexStringLower(SHA256.HashData(file.GetBuffer().AsSpan(0, (int)file.Length)))
                );
            }

            (_, byte[] zip, string sha256) = _fetched!.Value;
            int fitting = Math.Clamp(((Limits?.MostBytesToBroker ?? int.MaxValue) - ReplyFrameBytes) / 4 * 3, 1, MostPieceBytes),
                from = (int)Math.Min(command.Offset ?? 0, zip.Length),
                to = Math.Min(from + Math.Min(command.MostBytes ?? UsualPieceBytes, fitting), zip.Length);
            if (to == zip.Length)
                _fetched = null;
            var piece = new FilePiece
            {
                Offset = from,
                TotalBytes = zip.Length,
                Sha256 = sha256,
                Data = zip[from..to],
            };
            return new Reply
            {
                Id = command.Id,
                Ok = true,
                Message = $"Bytes {from} to {to} of {zip.Length}.",
                Piece = piece,
            };
        }
    }

    private sealed record Challenge(string Value, long MadeAt);
}
