using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>Says which columns were taken as σ⁰ and which are carried along, in a few lines however wide the table is.</summary>
internal static class Sigma0Notes
{
    private const int MostListed = 12;
    private const int MostKeys = 40;

    public static IEnumerable<string> Of(
        ColumnRoles roles,
        List<Sigma0Column> columns,
        bool isPolarisationElsewhere,
        string[] carried
    )
    {
        // Columns that differ only in their angle share a line once there are many.
        var alike = columns.GroupBy(column =>
            columns.Count > MostListed
                ? (column.Series with { AngleDeg = null }, column.Polarisation, column.IsLinear, 0)
                : (column.Series, column.Polarisation, column.IsLinear, column.Index)
        );
        foreach (Sigma0Column[] group in alike.Select(group => group.ToArray()))
        {
            Sigma0Column first = group[0];
            string?[] facts =
            [
                first.IsLinear ? "linear σ⁰" : "σ⁰ in dB",
                first.Polarisation ?? (isPolarisationElsewhere ? null : "vv since no polarisation is named"),
                first.Series.Label.Length > 0 ? $"band {Wording.Quoted(first.Series.Label)}" : null,
                first.Name.FreqGhz is { } ghz ? $"{Wording.Number(ghz)} GHz" : null,
                first.Name.AngleDeg is null
                    ? null
                    : $"at {string.Join(", ", group.Select(column => $"{Wording.Number(column.Name.AngleDeg ?? 0)}°"))}",
                first is { Low: { } low, High: { } high }
                    ? $"with its 90% interval from {roles.Quoted(low)} to {roles.Quoted(high)}"
                    : null,
            ];
            string subject =
                group.Length == 1
                    ? $"{roles.Quoted(first.Index)} is"
                    : $"{roles.Quoted(first.Index)} to {roles.Quoted(group[^1].Index)} are";
            yield return $"{subject} taken as {string.Join(", ", facts.OfType<string>())}.";
        }
        if (carried.Length > 0)
        {
            string more = carried.Length > MostKeys ? $" and {carried.Length - MostKeys} more" : "";
            yield return $"Other columns are carried along as {string.Join(", ", carried.Take(MostKeys))}{more}.";
        }
    }
}
