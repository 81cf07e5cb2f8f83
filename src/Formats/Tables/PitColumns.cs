using System.Text;
using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

internal enum PitQuantity
{
    Thickness,
    Top,
    Bottom,
    Density,
    CorrelationLength,
    SpecificSurfaceArea,
    Polydispersity,
    Temperature,
}

/// <summary>A column of a pit, and how its numbers become metres, kg/m³, m²/kg or °C.</summary>
internal sealed record PitColumn(int Index, double Factor, double Offset = 0);

/// <summary>Gives a column a role only if its whole heading is one quantity's name and a unit.</summary>
internal static partial class PitColumns
{
    // Patterns over a heading in lower case, without spaces or punctuation.
    private static readonly (PitQuantity Quantity, string Name)[] Names =
    [
        (PitQuantity.Thickness, "thickness|thick|dz"),
        (PitQuantity.Top, "(height|depth|z)?(top|upper)(height|depth)?"),
        (PitQuantity.Bottom, "(height|depth|z)?(bottom|bot|base|lower)(height|depth)?"),
        (PitQuantity.Density, "density|dens|rho|ρ"),
        (PitQuantity.CorrelationLength, "(exponential|exp)?(correlation|corr)(length|len)|lexp?|pexp?|lcorr"),
        (PitQuantity.SpecificSurfaceArea, "specificsurfacearea|ssa"),
        (PitQuantity.Polydispersity, "(microwave)?polydispersityk?"),
        (PitQuantity.Temperature, "temperature|temp|t(?=c|k|deg|$)"),
    ];

    private static readonly (string Unit, double Factor, double Offset)[] Lengths =
    [
        ("m|meters?|metres?", 1, 0),
        ("cm", 1e-2, 0),
        ("mm", 1e-3, 0),
        ("um|μm|microns?", 1e-6, 0),
    ];

    public static Dictionary<PitQuantity, PitColumn> Find(DataTable table)
    {
        Dictionary<PitQuantity, PitColumn> columns = [];
        foreach ((int index, string heading) in (table.Header?.Cells ?? []).Index())
        {
            string plain = RepeatedEnding()
                .Replace(NotLetterOrDigit().Replace(Spelled(heading), " ").Trim(), "$1")
                .Replace(" ", "");
            foreach ((PitQuantity quantity, string name) in Names)
            {
                Match match = Regex.Match(plain, $"^(snow|layer|mean)*({name})(in(?=.))?(?<unit>.*)$");
                string unit = match.Groups["unit"].Value;
                if (!match.Success || OtherQuantity().IsMatch(unit))
                    continue;
                if (columns.TryGetValue(quantity, out PitColumn? first))
                    throw table.Error(
                        table.Header,
                        $"{table.Describe(first.Index)} and {table.Describe(index)} say the same. Keep one."
                    );
                columns[quantity] = Column(table, index, quantity, unit);
            }
        }
        return columns;
    }

    /// <summary>Superscripts become digits, and both of Unicode's micro signs the same.</summary>
    private static string Spelled(string heading) =>
        new StringBuilder(heading.ToLowerInvariant())
            .Replace('¹', '1')
            .Replace('²', '2')
            .Replace('³', '3')
            .Replace('µ', 'μ')
            .Replace("º", "")
            .ToString();

    private static PitColumn Column(DataTable table, int index, PitQuantity quantity, string unit)
    {
        // Without a unit, only a quantity whose other units would give impossible values is taken.
        ((string Unit, double Factor, double Offset)[] units, string advice) = quantity switch
        {
            PitQuantity.Density => ([("|kg(per)?m3", 1, 0), ("g(per)?(cm3|cc)", 1000, 0)], "kg/m3 or g/cm3"),
            PitQuantity.SpecificSurfaceArea => ([("m2(per)?kg1?", 1, 0), ("cm2(per)?g1?", 0.1, 0)], "m2/kg or cm2/g"),
            PitQuantity.Polydispersity => ([("", 1, 0)], "no unit"),
            PitQuantity.Temperature => (
                [
                    ("|(deg|degrees)?(c|celsius)", 1, 0),
                    ("k|kelvin", 1, -273.15),
                    ("(deg|degrees)?(f|fahrenheit)", 5.0 / 9, -160.0 / 9),
                ],
                "C, K or F"
            ),
            _ => (Lengths, "m, cm, mm or um"),
        };
        foreach ((string spelling, double factor, double offset) in units)
        {
            if (Regex.IsMatch(unit, $"^({spelling})$"))
                return new PitColumn(index, factor, offset);
        }
        string fault = unit.Length == 0 ? "names no unit" : $"ends in {Wording.Quoted(unit)}, which is not a unit known here";
        throw table.Error(table.Header, $"{table.Describe(index)} {fault}. Give it {advice}.");
    }

    [GeneratedRegex(@"[^\p{L}0-9]+")]
    private static partial Regex NotLetterOrDigit();

    // A row of units under "thickness_m" makes "thickness m m", which is not in millimetres.
    [GeneratedRegex(@"( .{1,20})\1$")]
    private static partial Regex RepeatedEnding();

    // What follows the name in "density_std" or "temperature of air".
    [GeneratedRegex("std|sd|err|unc|dev|min|max|count|air|soil|ground|flag|method|sensor|cutter")]
    private static partial Regex OtherQuantity();
}
