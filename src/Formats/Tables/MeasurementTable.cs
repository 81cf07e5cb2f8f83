namespace SnowRadar.Formats.Tables;

/// <param name="Key">Made from the column's heading, as in snow_depth_cm.</param>
public sealed record Measurement(string Key, DateTimeOffset Time, double Value);

/// <summary>Reads a table of anything against time, such as the depths of a snow course.</summary>
public static class MeasurementTable
{
    /// <returns>Every number that has a time and is no fill value.</returns>
    public static IReadOnlyList<Measurement> Read(string path, TableOptions options)
    {
        var table = DataTable.Read(path);
        foreach (TextRow row in table.Rows)
            table.RequireAligned(row);
        (var roles, var cells) = (new ColumnRoles(table, options), new CellReader(table, options.FillValues));
        TimeColumns times =
            new TimeRoles(roles, cells).Take() ?? throw roles.Error("no column holds the time. Name it date or time.");
        options.Tell?.Invoke($"{path}: {string.Join(' ', roles.Notes)}");

        List<CarriedColumn> columns = [];
        foreach (int column in roles.Free)
            columns.Add(
                new CarriedColumn(column, CarriedColumn.FreeKey(roles.Title(column), columns.Select(other => other.Key)))
            );
        return
        [
            .. from row in table.Rows
            let time = times.Read(row)
            from column in columns
            let value = column.Read(row, cells) as double?
            where time is not null && value is not null
            select new Measurement(column.Key, time.Value, value.Value),
        ];
    }
}
