using System.Text.Json;

namespace SnowRadar.Formats.Tables;

/// <summary>One layer of a pit. It has a correlation length or a specific surface area; what the table lacks is null.</summary>
public sealed record PitRow(
    int Line,
    double ThicknessM,
    double DensityKgM3,
    double? CorrelationLengthM,
    double? SsaM2Kg,
    double? Polydispersity,
    double? TemperatureC
);

/// <summary>A snow pit, read from a table with a row for each layer.</summary>
/// <param name="Layers">From the top down.</param>
/// <param name="Roles">Which column was taken as what, for the user to check.</param>
public sealed record PitTable(IReadOnlyList<PitRow> Layers, string Roles)
{
    private const int MostLayers = 10_000;

    // Pits are logged to the millimetre at best.
    private const double TouchingM = 0.0011;

    private static readonly string[] Blanks = ["", "nan", "na", "n/a", "#n/a", "-"];

    public static PitTable Read(string path)
    {
        var table = DataTable.Read(path);
        Dictionary<PitQuantity, PitColumn> columns = PitColumns.Find(table);
        bool hasBounds = columns.ContainsKey(PitQuantity.Top) && columns.ContainsKey(PitQuantity.Bottom);
        void Need(bool isThere, string names)
        {
            if (!isThere)
                throw table.Error(table.Header, $"a pit needs a column {names}.");
        }
        Need(hasBounds || columns.ContainsKey(PitQuantity.Thickness), "thickness_m, or top_cm and bottom_cm");
        Need(columns.ContainsKey(PitQuantity.Density), "density_kg_m3");
        Need(
            columns.ContainsKey(PitQuantity.CorrelationLength) || columns.ContainsKey(PitQuantity.SpecificSurfaceArea),
            "correlation_length_m or ssa_m2_kg"
        );
        if (table.Rows.Count is 0 or > MostLayers)
            throw table.Error(table.Header, $"a pit must have from 1 to {MostLayers} layers.");

        var cells = new Cells(table, columns);
        IEnumerable<string> roles = columns.Select(each =>
            $"{table.Describe(each.Value.Index)} as {JsonNamingPolicy.SnakeCaseLower.ConvertName(each.Key.ToString())}"
        );
        return new PitTable(
            [.. (hasBounds ? cells.ByBounds() : cells.ByThickness()).Select(cells.Layer)],
            string.Join(", ", roles)
        );
    }

    private sealed class Cells(DataTable table, Dictionary<PitQuantity, PitColumn> columns)
    {
        public IEnumerable<(TextRow Row, double ThicknessM)> ByThickness()
        {
            // Many pits are logged from the ground up.
            if (table.FindColumn("height") is { } height && table.Numbers(height) is [var first, .., var last] && first < last)
                throw table.Error(table.Header, $"{table.Describe(height)} rises. List the layers from the top down.");
            return table.Rows.Select(row => (row, Needed(row, PitQuantity.Thickness)));
        }

        /// <summary>Tops above their bottoms are heights over the ground, and the reverse are depths under the surface.</summary>
        public IEnumerable<(TextRow Row, double ThicknessM)> ByBounds()
        {
            int downwards = Needed(table.Rows[0], PitQuantity.Bottom) > Needed(table.Rows[0], PitQuantity.Top) ? 1 : -1;
            double? reachedM = null;
            foreach (TextRow row in table.Rows.OrderBy(row => downwards * Needed(row, PitQuantity.Top)))
            {
                (double topM, double bottomM) = (
                    downwards * Needed(row, PitQuantity.Top),
                    downwards * Needed(row, PitQuantity.Bottom)
                );
                if (Math.Abs(topM - (reachedM ?? topM)) > TouchingM)
                    throw table.Error(row, "this layer's top is not the bottom of the one above. Close the gap or the overlap.");
                if (Math.Abs(bottomM - topM - Optional(row, PitQuantity.Thickness) ?? 0) > TouchingM)
                    throw table.Error(row, "the thickness is not the distance from the top to the bottom.");
                reachedM = bottomM;
                yield return (row, bottomM - topM);
            }
        }

        public PitRow Layer((TextRow Row, double ThicknessM) layer)
        {
            TextRow row = layer.Row;
            double? lengthM = Optional(row, PitQuantity.CorrelationLength),
                ssa = lengthM is null ? Optional(row, PitQuantity.SpecificSurfaceArea) : null;
            return lengthM is null && ssa is null
                ? throw table.Error(row, "this layer has no correlation length or specific surface area.")
                : new PitRow(
                    row.Line,
                    layer.ThicknessM,
                    Needed(row, PitQuantity.Density),
                    lengthM,
                    ssa,
                    Optional(row, PitQuantity.Polydispersity),
                    Optional(row, PitQuantity.Temperature)
                );
        }

        private double? Optional(TextRow row, PitQuantity quantity) =>
            columns.TryGetValue(quantity, out PitColumn? column) && !Blanks.Contains(row[column.Index].ToLowerInvariant())
                ? Needed(row, quantity)
                : null;

        private double Needed(TextRow row, PitQuantity quantity)
        {
            table.RequireAligned(row);
            PitColumn column = columns[quantity];
            return Math.Round(table.Number(row, column.Index) * column.Factor + column.Offset, 12);
        }
    }
}
