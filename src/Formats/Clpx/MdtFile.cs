using System.Globalization;

namespace SnowRadar.Formats.Clpx;

/// <summary>
/// One look in the .mdt format of the Cold Land Processes Experiment (Sarabandi 2003). What a file lacks is null.
/// </summary>
/// <param name="Average">The Mueller matrix over frequency and spots: four rows of four.</param>
public sealed record MdtFile(double[][] Average)
{
    public const string AverageLabel = "Mueller Matrix averaged over Both Frequency and Spatial Samples";

    /// <summary>The format names no time zone. SnowRadar writes UTC; CLPX's own files are in local time.</summary>
    public DateTimeOffset? Time { get; init; }

    public string? Band { get; init; }
    public (double CentreGhz, double StartGhz, double StopGhz)? Frequencies { get; init; }
    public int? Points { get; init; }
    public int? Spots { get; init; }
    public string? Comment { get; init; }
    public double? HeightM { get; init; }
    public double? IncidenceDeg { get; init; }
    public (double StartNs, double StopNs)? Gate { get; init; }

    /// <summary>The matrix at each frequency, by that frequency's number in the band.</summary>
    public IReadOnlyList<(int Number, double[][] Matrix)> Spectrum { get; init; } = [];

    /// <summary>The closing line: σ⁰ vv, hh, vh and hv in dB, α, ζ in degrees, and cross over co in dB.</summary>
    public IReadOnlyList<double>? Summary { get; init; }

    /// <summary>Such as "Ku02191349": the band, then month, day, hour and minute.</summary>
    public string Stem =>
        string.Concat((Band ?? "").Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'))
        + Time?.UtcDateTime.ToString("MMddHHmm", CultureInfo.InvariantCulture);
}
