using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>Finds the angle in headings such as "VV_102_40", where the table gives it nowhere else.</summary>
internal static class BareAngles
{
    /// <summary>
    /// A number is the angle only if it alone steps through multiples of 5° within one band, and could not be the frequency.
    /// </summary>
    /// <returns>The columns as they were, if no number passes.</returns>
    public static List<Sigma0Column> Read(List<Sigma0Column> columns, bool hasFrequencyColumn)
    {
        string[][] numbers = [.. columns.Select(column => column.Labels.Where(ColumnName.IsNumber).ToArray())];
        if (columns.Exists(column => column.Name.AngleDeg is not null) || numbers.Any(own => own.Length != numbers[0].Length))
            return columns;
        return Enumerable.Range(0, numbers[0].Length).Select(WithAngleAt).Where(IsPlausible).ToArray() is [var only]
            ? only
            : columns;

        List<Sigma0Column> WithAngleAt(int place) => columns.ConvertAll(column => WithAngle(column, place));

        bool IsPlausible(List<Sigma0Column> read) =>
            read.TrueForAll(column => column.Name.AngleDeg is <= 85 and double degrees && degrees % 5 == 0)
            && read.GroupBy(column => column.Series with { AngleDeg = null })
                .Any(band =>
                    band.Select(column => column.Name.AngleDeg).Distinct().ToArray() is { Length: > 1 } angles
                    && (
                        hasFrequencyColumn
                        || band.Key.FreqGhz is not null
                        || (angles.Max() >= 40 && (band.Key.Label.Length > 0 || angles.Length > 2))
                    )
                );
    }

    private static Sigma0Column WithAngle(Sigma0Column column, int place)
    {
        (int at, string number) = column.Name.Parts.Index().Where(part => ColumnName.IsNumber(part.Item)).ElementAt(place);
        ColumnName name = column.Name with
        {
            AngleDeg = NumberText.TryParse(number, out double degrees) ? degrees : null,
            Parts = [.. column.Name.Parts.Where((_, index) => index != at)],
        };
        return new Sigma0Column(column.Index, name, column.Polarisation)
        {
            Low = column.Low,
            High = column.High,
            IsLinear = column.IsLinear,
        };
    }
}
