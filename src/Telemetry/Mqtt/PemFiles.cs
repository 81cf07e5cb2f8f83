using System.Security.Cryptography;

namespace SnowRadar.Telemetry.Mqtt;

/// <summary>What some PEM files hold now. They are read again when they change, so that renewal needs no restart.</summary>
/// <remarks>Safe from any thread. While they cannot be read, or a key and its certificate do not match, the old ones serve.</remarks>
public sealed class PemFiles<T>
{
    private readonly Lock _lock = new();
    private readonly IReadOnlyList<string> _paths;
    private readonly Func<string[], T> _parse;
    private string[] _texts;
    private T _current;

    internal PemFiles(IReadOnlyList<string> paths, Func<string[], T> parse)
    {
        (_paths, _parse, _texts) = (paths, parse, [.. paths.Select(File.ReadAllText)]);
        _current = parse(_texts);
    }

    public T Current
    {
        get
        {
            lock (_lock)
            {
                try
                {
                    // By content, since a renewal may swap a link or keep a date.
                    string[] texts = [.. _paths.Select(File.ReadAllText)];
                    if (!texts.SequenceEqual(_texts))
                    {
                        _texts = texts;
                        _current = _parse(texts);
                    }
                }
                catch (Exception failure)
                    when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
                {
                    // Half-way through a renewal. If it stays so, the alert for an expiring certificate says it.
                }
                return _current;
            }
        }
    }
}
