using System.Buffers;
using System.IO.Hashing;
using System.Text;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Archive;

/// <summary>
/// Turns the looks of one archive file into records. Each file holds every shared part that its looks need, once.
/// </summary>
internal sealed class LookEncoder
{
    private const int IdBytes = 12;

    private readonly HashSet<string> _written = [];

    public ReadOnlyMemory<byte> Encode(ArchivedLook archived)
    {
        var output = new ArrayBufferWriter<byte>();
        var (look, calibration, settings) = archived;
        var label = new LookLabel(
            look.IncidenceDeg,
            look.Stamp,
            Share(look.Sky),
            Share(look.Reference),
            calibration is null
                ? null
                : new(
                    calibration.Target,
                    Share(calibration.Echo)!,
                    Share(calibration.Background),
                    Share(calibration.Reference),
                    calibration.Findings
                ),
            settings is null ? null : WriteOnce(output, RecordKind.SharedText, Encoding.UTF8.GetBytes(settings))
        );
        RecordHeader.Write(output, RecordKind.Look, label.Encode(), SweepCodec.Encode(look.Spots));
        return output.WrittenMemory;

        string? Share(Sweep? sweep) =>
            sweep is null ? null : WriteOnce(output, RecordKind.SharedSweep, SweepCodec.Encode([sweep]));
    }

    private string WriteOnce(ArrayBufferWriter<byte> output, RecordKind kind, ReadOnlySpan<byte> body)
    {
        string id = Convert.ToHexStringLower(XxHash128.Hash(body), 0, IdBytes);
        if (_written.Add(id))
            RecordHeader.Write(output, kind, Encoding.ASCII.GetBytes(id), body);
        return id;
    }
}
