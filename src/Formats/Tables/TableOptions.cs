namespace SnowRadar.Formats.Tables;

/// <summary>What the user says of a table, where its headings say nothing or something else.</summary>
public sealed record TableOptions
{
    /// <summary>
    /// Headings to read in place of the table's own. Each * in a name matches any text, and fills the next * in its heading.
    /// An empty heading leaves the column out. A renamed column comes first for its role.
    /// </summary>
    public IReadOnlyList<(string Name, string Heading)> Renamings { get; init; } = [];

    /// <summary>Whether a renaming may match no column, as when it is meant for another table.</summary>
    public bool AllowsUnknownNames { get; init; }

    /// <summary>Of times that do not carry their own, such as "UTC-7", "MST" or "Europe/Helsinki".</summary>
    public string? TimeZone { get; init; }

    /// <summary>The frequency of each band, by its name.</summary>
    public IReadOnlyDictionary<string, double> BandsGhz { get; init; } = new Dictionary<string, double>();

    /// <summary>For rows that have none.</summary>
    public double? IncidenceDeg { get; init; }

    /// <summary>Numbers that mean "missing", beside the usual ones such as 99999.</summary>
    public IReadOnlyList<double> FillValues { get; init; } = [];

    /// <summary>Told which column was taken as what.</summary>
    public Action<string>? Tell { get; init; }
}
