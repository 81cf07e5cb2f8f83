using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>
/// Short names for contents, so that a result can say what it was computed from. They guard against slips, not forgery.
/// </summary>
internal static class Fingerprint
{
    public static string Of(string text) => Convert.ToHexStringLower(XxHash3.Hash(Encoding.UTF8.GetBytes(text)));

    /// <summary>Long enough that no two records of any fleet share one.</summary>
    public static string IdOf(FormattableString text) =>
        Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(FormattableString.Invariant(text))));

    public static string Of(Calibration calibration)
    {
        var hash = new XxHash3();
        TargetSettings target = calibration.Target;
        FrequencyGrid grid = calibration.Echo.Grid;
        hash.Append(
            MemoryMarshal.AsBytes<double>([
                (int)target.Shape,
                target.SizeM,
                target.RangeM,
                Math.Round(grid.StartHz),
                Math.Round(grid.StopHz),
            ])
        );
        foreach (Sweep? sweep in new[] { calibration.Echo, calibration.Background, calibration.Reference })
            Append(hash, sweep);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public static string Of(Sweep sweep)
    {
        var hash = new XxHash3();
        Append(hash, sweep);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private static void Append(XxHash3 hash, Sweep? sweep)
    {
        hash.Append([(byte)(sweep?.Channels ?? Channels.None)]);
        foreach (Polarisation polarisation in sweep?.Held() ?? [])
        {
            hash.Append(MemoryMarshal.AsBytes(sweep![polarisation].Re.AsSpan()));
            hash.Append(MemoryMarshal.AsBytes(sweep[polarisation].Im.AsSpan()));
        }
    }
}
