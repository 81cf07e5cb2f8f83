using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <param name="Polarisation">Null if another column names it, or if it is vv for want of any name.</param>
/// <param name="Low">With <paramref name="High"/>, the columns of the 90% interval.</param>
internal sealed record Sigma0Column(string? Polarisation, int Value, int? Low, int? High);

/// <summary>Decides by their names what the columns of a table of σ⁰ hold. Where two would do, it refuses to guess.</summary>
internal sealed class Sigma0Columns
{
    public static readonly string[] Polarisations = ["vv", "hh", "vh", "hv"];

    private static readonly string[] Sigma0Words =
    [
        "sigma",
        "sig",
        "σ",
        "backscatter",
        "backscattering",
        "nrcs",
        "sigmanought",
        "sigmanaught",
    ];

    // With no word for σ⁰, a name may hold only these. Any other, such as "noise" or "gamma", could change its meaning.
    private static readonly string[] PlainWords =
    [
        .. Polarisations,
        "db",
        "linear",
        "lin",
        "m",
        "2",
        "s",
        "0",
        "mean",
        "pol",
        "band",
        "l",
        "c",
        "x",
        "ku",
        "ka",
    ];

    private static readonly string[] OtherWords =
    [
        "low",
        "high",
        "lower",
        "upper",
        "far",
        "snr",
        "std",
        "stdev",
        "sd",
        "err",
        "error",
        "uncertainty",
        "min",
        "max",
        "measured",
        "start",
        "stop",
        "step",
        "phase",
        "ratio",
        "azimuth",
        "grazing",
        "elevation",
        "depression",
        "noise",
        "equivalent",
        "ne",
        "bandwidth",
        "width",
        "model",
    ];

    private readonly DataTable _table;
    private readonly string[][] _words;

    public Sigma0Columns(DataTable table)
    {
        _table = table;
        _words = [.. Enumerable.Range(0, table.Header?.Cells.Count ?? 0).Select(column => table.WordsOf(column).ToArray())];
        Values = [.. Polarisations.Select(FindValues).OfType<Sigma0Column>()];
        if (Values.Count == 0 && FindValues(null) is { } unnamed)
        {
            Values = [unnamed];
            Polarisation =
                Only("the polarisation", NamesPolarisations)
                ?? Named("the polarisation", "pol", "polarisation", "polarization", "channel");
        }

        if (Values.Count == 0)
            throw table.Error(
                table.Header,
                "no column holds σ⁰. Name them as in sigma0_vv_db, or sigma0_db beside a column polarisation."
            );
    }

    public IReadOnlyList<Sigma0Column> Values { get; }

    public int? Polarisation { get; }

    public int? Incidence => Named("the incidence", "incidence", "inc") ?? Named("the incidence", "angle", "theta", "θ");

    public int? Frequency => Named("the frequency", "freq", "frequency") ?? Named("the frequency", "ghz", "mhz");

    public int? Band => First(column => _words[column] is ["band"] or ["band", "name"] or ["radar", "band"]);

    public int? Position => First(column => Has(column, "distance", "position") || _words[column] is ["x"] or ["x", "m"]);

    public int? Date => PreferringUtc("date", "datetime", "timestamp");

    public int? Clock => PreferringUtc("time", "utc");

    public bool Has(int column, params string[] any) => _words[column].Intersect(any).Any();

    private Sigma0Column? FindValues(string? polarisation)
    {
        string what = polarisation is null ? "σ⁰" : $"σ⁰ in {polarisation}";
        bool Fits(int column) =>
            _words[column].Where(Polarisations.Contains).SequenceEqual(polarisation is null ? [] : [polarisation])
            && !Has(column, OtherWords);
        bool IsPlain(int column) => !_words[column].Except(PlainWords).Any() && Has(column, polarisation ?? "db");
        int? found =
            OnlyPreferringDb(what, column => Fits(column) && Has(column, Sigma0Words))
            ?? OnlyPreferringDb(what, column => Fits(column) && IsPlain(column));
        if (found is not { } value)
            return null;

        int? Bound(string side) =>
            First(other => other != value && _words[other].Where(word => word != side).SequenceEqual(_words[value]));
        return new Sigma0Column(polarisation, value, Bound("low"), Bound("high"));
    }

    private bool NamesPolarisations(int column) =>
        _table.Rows.Any(row => Polarisations.Contains(row[column], StringComparer.OrdinalIgnoreCase));

    private int? PreferringUtc(params string[] any) =>
        First(column => Has(column, any) && Has(column, "utc", "gmt"))
        ?? First(column => Has(column, any) && !Has(column, OtherWords));

    private int? Named(string what, params string[] any) => Only(what, column => Has(column, any) && !Has(column, OtherWords));

    private int? OnlyPreferringDb(string what, Func<int, bool> fits) =>
        Only(what, column => fits(column) && !Has(column, "linear", "lin")) ?? Only(what, fits);

    private int? First(Func<int, bool> fits) => Enumerable.Range(0, _words.Length).Where(fits).Cast<int?>().FirstOrDefault();

    private int? Only(string what, Func<int, bool> fits) =>
        Enumerable.Range(0, _words.Length).Where(fits).ToArray() switch
        {
            [] => null,
            [int only] => only,
            [int one, int other, ..] => throw _table.Error(
                _table.Header,
                $"both {Wording.Quoted(_table.Header![one])} and {Wording.Quoted(_table.Header[other])} could hold {what}. "
                    + "Rename or remove one."
            ),
        };
}
