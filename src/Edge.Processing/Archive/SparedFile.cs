using System.Text.Json;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Archive;

/// <summary>A small file with a spare beside it, for what only a visit could make again.</summary>
internal sealed class SparedFile(string path, IDisk disk)
{
    private const int MostBytes = 64 << 20;

    private string Spare => path + ".spare";

    /// <exception cref="IOException">The file itself cannot be written.</exception>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        disk.Replace(path, bytes);
        TryWrite(Spare, bytes);
    }

    /// <param name="decode">Throws if the bytes are damaged. That is passed on if the spare is no better.</param>
    /// <param name="mended">If given, a damaged file or spare is written again from the other, and this is told of the first.</param>
    /// <exception cref="FileNotFoundException">There is no such file. A spare does not bring back what was deleted.</exception>
    public T Read<T>(Func<byte[], T> decode, Action<string>? mended = null)
    {
        try
        {
            byte[] bytes = ReadAll(path);
            T value = decode(bytes);
            if (mended is not null && !(TryRead(Spare) ?? []).AsSpan().SequenceEqual(bytes))
                TryWrite(Spare, bytes);
            return value;
        }
        catch (Exception damage) when (IsDamage(damage))
        {
            if (TryRead(Spare) is not { } spare || !IsSound(spare, decode))
                throw;
            if (mended is not null)
            {
                TryWrite(path, spare);
                mended($"{path} was damaged, so its spare is used.");
            }
            return decode(spare);
        }
    }

    private static bool IsDamage(Exception failure) =>
        failure is JsonException or InputException or (IOException and not FileNotFoundException);

    private static bool IsSound<T>(byte[] bytes, Func<byte[], T> decode)
    {
        try
        {
            decode(bytes);
            return true;
        }
        catch (Exception damage) when (IsDamage(damage))
        {
            return false;
        }
    }

    private byte[] ReadAll(string name)
    {
        using Stream file = disk.OpenRead(name);
        byte[] bytes = new byte[Math.Min(file.Length, MostBytes)];
        file.ReadExactly(bytes);
        return bytes;
    }

    private byte[]? TryRead(string name)
    {
        try
        {
            return ReadAll(name);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private void TryWrite(string name, ReadOnlySpan<byte> bytes)
    {
        try
        {
            disk.Replace(name, bytes);
        }
        catch (IOException)
        {
            // The other copy serves, and the next start tries again.
        }
    }
}
