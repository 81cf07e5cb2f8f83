using System.Globalization;

namespace SnowRadar.Formats.Sweeps;

/// <summary>Writes Touchstone 1.1 with every digit, so that reading it gives the same samples.</summary>
public static class TouchstoneWriter
{
    private static readonly string[] OnePort = ["S11"],
        TwoPort = ["S11", "S21", "S12", "S22"];

    /// <summary>".s1p" for S11 alone, otherwise ".s2p", in which a parameter that was not measured is zero.</summary>
    public static string ExtensionOf(SweepData sweep) => NamesOf(sweep) == OnePort ? ".s1p" : ".s2p";

    public static void Write(TextWriter output, SweepData sweep)
    {
        SweepParameter?[] parameters = [.. NamesOf(sweep).Select(sweep.Find)];
        output.Write("! Raw sweep from SnowRadar\n# Hz S RI R 50\n");
        for (int i = 0; i < sweep.Points; i++)
        {
            output.Write((sweep.StartHz + i * sweep.StepHz).ToString("R", CultureInfo.InvariantCulture));
            foreach (SweepParameter? parameter in parameters)
                output.Write(
                    string.Create(CultureInfo.InvariantCulture, $" {parameter?.Re[i] ?? 0:R} {parameter?.Im[i] ?? 0:R}")
                );
            output.Write('\n');
        }
    }

    private static string[] NamesOf(SweepData sweep) => sweep.Parameters is [{ Name: "S11" }] ? OnePort : TwoPort;
}
