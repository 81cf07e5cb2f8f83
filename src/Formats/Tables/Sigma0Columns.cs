using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>The band and the angle that a heading gives its column. What it does not give is null or empty.</summary>
/// <param name="Label">The parts of the heading that mean nothing else, which name the band.</param>
internal sealed record Series(string Label, double? FreqGhz, double? AngleDeg);

/// <param name="Polarisation">Null if another column names it, or if it is vv for want of any name.</param>
internal sealed record Sigma0Column(int Index, ColumnName Name, string? Polarisation)
{
    public string[] Labels { get; } = LabelsOf(Name);

    public Series Series => new(string.Join('_', Labels), Name.FreqGhz, Name.AngleDeg);

    /// <summary>With <see cref="High"/>, the columns of the 90% interval.</summary>
    public int? Low { get; init; }

    public int? High { get; init; }

    public bool IsLinear { get; init; }

    private static string[] LabelsOf(ColumnName name) =>
        [
            .. name.Parts.Where(part =>
                !Sigma0Words.Plain.Contains(part.ToLowerInvariant()) && !part.Equals("power", StringComparison.OrdinalIgnoreCase)
            ),
        ];
}

/// <summary>Decides by their names which columns of a table hold σ⁰. Where two would do, it refuses to guess.</summary>
internal sealed class Sigma0Columns(ColumnRoles roles, CellReader cells)
{
    // Subtracting noise can leave a linear σ⁰ a little below zero.
    private const double LeastLinear = -0.1;

    private const double SmallestFillDb = 99;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    public double? Level(TextRow row, int? column) =>
        cells.Number(row, column) is { } level && Math.Abs(level) < SmallestFillDb ? level : null;

    public List<Sigma0Column> Take()
    {
        List<Sigma0Column> candidates =
        [
            .. roles
                .Free.Where(column => Sigma0Words.OtherQuantity(roles.Title(column), roles.Names[column]) is null)
                .Select(column => new Sigma0Column(
                    column,
                    roles.Names[column],
                    roles.Names[column].Words.FirstOrDefault(ColumnName.Polarisations.Contains)
                )),
        ];
        List<Sigma0Column> found = [.. ColumnName.Polarisations.SelectMany(polarisation => Clearest(candidates, polarisation))];
        if (found.Count == 0)
            found = Clearest(candidates, null);
        if (found.Count == 0)
            found = candidates.FindAll(column =>
                column.Polarisation is not null && !column.Name.Has("power") && IsLikeDecibels(column.Index)
            );
        if (found.Count == 0)
            throw NoSigma0();
        if (
            !found.Exists(column => roles.IsRenamed(column.Index) || column.Name.Has("sigma", "sig", "σ", "nrcs"))
            && Sigma0Words.SpeaksOfGamma(roles.Table)
        )
        {
            throw roles.Error(
                $"the lines above the table speak of γ⁰, which is normalised to another area. If {roles.Quoted(found[0].Index)} "
                    + "is σ⁰, say so, as with --column NAME=sigma0_vv_db."
            );
        }

        List<Sigma0Column> estimates = [.. found.Where(column => !found.Exists(other => Qualifies(column, other)))];
        List<Sigma0Column> chosen =
        [
            .. estimates
                .GroupBy(column => (column.Polarisation, column.Series with { Label = column.Series.Label.ToLowerInvariant() }))
                .Select(rivals => WithInterval(OneOf([.. rivals]), found)),
        ];
        chosen = chosen.ConvertAll(column => column with { IsLinear = IsLinear(column, chosen) });
        foreach (Sigma0Column column in chosen)
        {
            foreach (int index in new[] { column.Index, column.Low, column.High }.OfType<int>())
                roles.Take(index, null);
            foreach (
                double fill in roles
                    .Table.Rows.Select(row => cells.Number(row, column.Index))
                    .OfType<double>()
                    .Where(value => Math.Abs(value) is >= 999 and < 1000)
            )
                cells.AddFill(fill);
        }
        return chosen;
    }

    /// <summary>With no word for σ⁰, a heading may hold nothing but bands and numbers.</summary>
    private List<Sigma0Column> Clearest(List<Sigma0Column> candidates, string? polarisation)
    {
        List<Sigma0Column> own = candidates.FindAll(column => column.Polarisation == polarisation);
        List<Sigma0Column> named = own.FindAll(column => column.Name.Has(Sigma0Words.ForSigma0));
        List<Sigma0Column> plain = own.FindAll(column =>
            column.Labels.All(IsBandOrNumber) && !column.Name.Has("power") && (polarisation is not null || column.Name.Has("db"))
        );
        if (named.Count == 0)
        {
            bool IsBound(Sigma0Column column) =>
                column.Labels.Any(IsSide) && column.Labels.All(label => IsBandOrNumber(label) || IsSide(label));
            return plain.Count == 0 ? [] : [.. plain, .. own.Where(IsBound)];
        }

        // Beside "VV", a "sigma_VV" that is never negative may be its standard deviation.
        bool mayBeDeviations = named.TrueForAll(column =>
            !roles.IsRenamed(column.Index)
            && !column.Name.Has(Sigma0Words.ForLinear)
            && roles.Table.Rows.All(row => !(Level(row, column.Index) < 0))
        );
        if (!mayBeDeviations || plain.Except(named).FirstOrDefault(column => IsLikeDecibels(column.Index)) is not { } rival)
            return named;
        return rival.Name.Has("mean", "avg", "average") && !named.Exists(column => column.Name.Has("mean", "avg", "average"))
            ? [.. plain.Except(named)]
            : throw roles.Rivals(rival.Index, named[0].Index, "σ⁰");
    }

    private static bool IsBandOrNumber(string label) =>
        ColumnName.IsNumber(label) || ColumnName.BandLetters.Contains(ColumnName.WordOf(label));

    private static bool IsSide(string label) => label.ToLowerInvariant() is "low" or "high";

    /// <summary>A heading that is another's with a word added, such as "smoothed", says something about that one.</summary>
    private static bool Qualifies(Sigma0Column column, Sigma0Column estimate) =>
        column.Labels.Length > estimate.Labels.Length
        && (column.Polarisation, column.Name.FreqGhz, column.Name.AngleDeg)
            == (estimate.Polarisation, estimate.Name.FreqGhz, estimate.Name.AngleDeg)
        && !estimate.Labels.Except(column.Labels, AnyCase).Any()
        && !column.Labels.Except(estimate.Labels, AnyCase).All(IsBandOrNumber);

    private static Sigma0Column WithInterval(Sigma0Column estimate, List<Sigma0Column> all)
    {
        int? Side(string side) =>
            all.Find(column =>
                Qualifies(column, estimate)
                && column.Labels.Except(estimate.Labels, AnyCase).SequenceEqual([side], AnyCase)
                && column.Name.Has(Sigma0Words.ForLinear) == estimate.Name.Has(Sigma0Words.ForLinear)
            )?.Index;
        return (Side("low"), Side("high")) is ({ } low, { } high) ? estimate with { Low = low, High = high } : estimate;
    }

    private Sigma0Column OneOf(List<Sigma0Column> rivals)
    {
        List<Sigma0Column> Prefer(Predicate<Sigma0Column> test) =>
            rivals.FindAll(test) is { Count: > 0 } better ? better : rivals;
        rivals = Prefer(column => roles.IsRenamed(column.Index));
        rivals = Prefer(column => !column.Name.Has(Sigma0Words.ForLinear));
        rivals = Prefer(column => column.Name.Has("db"));
        return rivals is [var one, var other, ..]
            ? throw roles.Rivals(one.Index, other.Index, one.Polarisation is null ? "σ⁰" : $"σ⁰ in {one.Polarisation}")
            : rivals[0];
    }

    private bool IsLikeDecibels(int column) =>
        cells.Sample(column) is { Length: > 0 } some
        && some.All(cell => NumberText.TryParse(cell, out double value) && value is > -60 and < 30)
        && 2 * some.Count(cell => NumberText.TryParse(cell, out double value) && value < -1) > some.Length;

    private bool IsLinear(Sigma0Column column, List<Sigma0Column> all)
    {
        static bool SaysLinear(Sigma0Column each) => each.Name.Has(Sigma0Words.ForLinear) || each.Name.Has("power");
        static bool SaysDecibels(Sigma0Column each) => each.Name.Has("db", "decibel", "decibels");
        IEnumerable<double> Levels(Sigma0Column each) => roles.Table.Rows.Select(row => Level(row, each.Index)).OfType<double>();
        if (SaysDecibels(column))
            return false;
        if (SaysLinear(column))
        {
            return Levels(column).All(value => value > -1)
                ? true
                : throw roles.Error(
                    $"{roles.Quoted(column.Index)} is named as linear, but has values below -1. Say that it is in dB "
                        + "with --column."
                );
        }

        // Near nadir σ⁰ may be positive throughout, and the other angles then show the unit.
        bool IsAlike(Sigma0Column other) =>
            other.Polarisation == column.Polarisation && other.Name.Words.SequenceEqual(column.Name.Words);
        return !Levels(column).Any() || all.Where(IsAlike).SelectMany(Levels).Any(value => value <= LeastLinear)
            ? false
            : throw roles.Error(
                $"{roles.Table.Describe(column.Index)} has no clearly negative value, so it may not be in dB. "
                    + "Add (dB) or (linear) to its name, as with --column 'NAME=sigma0_vv (linear)'."
            );
    }

    private InputException NoSigma0()
    {
        IEnumerable<string> near =
            from column in roles.Free
            let name = roles.Names[column]
            where name.Has(ColumnName.Polarisations) || name.Has(Sigma0Words.ForSigma0) || name.Has("gamma", "γ", "beta", "rcs")
            let other = Sigma0Words.OtherQuantity(roles.Title(column), name)
            where other is not null
            select $" {roles.Quoted(column)} is {other}.";
        return roles.Error(
            $"no column holds σ⁰.{near.FirstOrDefault()} Name them as in sigma0_vv_db, or sigma0_db beside a column "
                + "polarisation. "
                + "--column NAME=HEADING does so without editing the file."
        );
    }
}
