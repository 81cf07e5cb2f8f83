using System.Globalization;
using static System.FormattableString;

namespace SnowRadar.Formats.Clpx;

public static class MdtWriter
{
    public static void Write(TextWriter output, MdtFile file, string name)
    {
        void Line(string text) => output.Write(text + "\n");
        void Field(string label, string? value)
        {
            if (value is not null)
                Line($"{label}\n{value.ReplaceLineEndings(" ")}");
        }
        void Matrix(string label, double[][] rows)
        {
            Line(label);
            foreach (double[] row in rows)
                Line(string.Join(' ', row.Select(value => Invariant($"{value:0.000000E+00}").PadLeft(13))));
        }

        if (file.Time?.UtcDateTime is { } time)
            Line(Invariant($"Time of Measurement: {time:h:mm:ss tt}, Date: {time:dddd, MMMM d, yyyy}"));
        Field("Frequency Band:", file.Band);
        Field(
            "Center Frequency, Start Frequency, and Stop Frequency (GHz) are:",
            file.Frequencies is var (centre, start, stop) ? Invariant($"{centre} {start} {stop}") : null
        );
        Field("Number frequency points:", file.Points?.ToString(CultureInfo.InvariantCulture));
        Field("Number of frequency points saved:", Invariant($"{file.Spectrum.Count}"));
        Field("Number of spatial samples (positions):", file.Spots?.ToString(CultureInfo.InvariantCulture));
        Field("Comments on the Target/Experiment:", file.Comment);
        Field(
            "Height Above Ground from H-frame(m), and Incidence Angle From Vertical (deg):",
            Invariant($"{file.HeightM ?? 0:0.###} {file.IncidenceDeg}")
        );
        Field(
            "Gate Start and Stop in nanosec. are:",
            file.Gate is var (open, close) ? Invariant($"{open:0.0##} {close:0.0##}") : null
        );
        Line($"Final Product File Name: {name}\n");
        if (file.Spectrum.Count > 0)
            Line("Mueller Matrix averaged over Spatial Samples");
        foreach ((int number, double[][] matrix) in file.Spectrum)
            Matrix(Invariant($"Freq No. {number}"), matrix);
        Matrix(MdtFile.AverageLabel, file.Average);
        Field(
            "\nsig_vv sig_hh sig_vh sig_hv alpha_c zeta_c xpol/cop",
            file.Summary is { } summary
                ? string.Join(' ', summary.Select(value => value.ToString("G7", CultureInfo.InvariantCulture)))
                : null
        );
    }
}
