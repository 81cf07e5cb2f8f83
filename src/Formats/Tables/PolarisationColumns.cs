using System.Text.RegularExpressions;

namespace SnowRadar.Formats.Tables;

/// <summary>The polarisation of a σ⁰ whose heading names none: from one column, from two, or from the lines above.</summary>
internal sealed partial class PolarisationColumns
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly string[] Words = ["pol", "polarisation", "polarization"];
    private static readonly string[] Sent = ["tx", "transmit", "transmitted", "transmitter", "trans", "sent"];
    private static readonly string[] Received = ["rx", "receive", "received", "receiver", "recv"];

    private readonly ColumnRoles _roles;
    private readonly CellReader _cells;
    private readonly Func<TextRow, string>? _ofRow;
    private readonly string? _stated;

    public PolarisationColumns(ColumnRoles roles, CellReader cells)
    {
        (_roles, _cells) = (roles, cells);
        _ofRow = FromOneColumn() ?? FromTwoColumns();
        if (_ofRow is not null)
            return;
        RefuseUnclearColumns();
        _stated = FromPreamble();
    }

    /// <summary>Whether each row names its own.</summary>
    public bool IsInRows => _ofRow is not null;

    public bool IsNamed => IsInRows || _stated is not null;

    /// <returns>In lower case. It is the cell itself if that is no polarisation.</returns>
    public string Of(TextRow row) => (_ofRow?.Invoke(row) ?? _stated ?? "vv").ToLowerInvariant();

    private static string Letters(string cell) =>
        Pair().Match(cell) is { Success: true } pair ? $"{pair.Groups["first"]}{pair.Groups["second"]}" : cell;

    private static string Letter(string cell) => Half().IsMatch(cell) ? cell[..1] : cell;

    private bool AllMatch(int column, Regex form) => _cells.Sample(column) is { Length: > 0 } some && some.All(form.IsMatch);

    private Func<TextRow, string>? FromOneColumn()
    {
        int? found = _roles.Find(
            "the polarisation",
            column => _cells.Sample(column).Any(Pair().IsMatch),
            column => _roles.Names[column].Has(Words) && _roles.Names[column].HasOnly(Words)
        );
        if (found is not { } named)
            return null;
        _roles.Take(named, "the polarisation");
        return row => Letters(row[named]);
    }

    private Func<TextRow, string>? FromTwoColumns()
    {
        const string Sending = "the polarisation that is sent",
            Receiving = "the polarisation that is received";
        int? Find(string role, string[] words) =>
            _roles.Find(role, column => _roles.Names[column].Has(words) && AllMatch(column, Half()));
        if ((Find(Sending, Sent), Find(Receiving, Received)) is not ({ } sent, { } received) || sent == received)
            return null;
        _roles.Take(sent, Sending);
        _roles.Take(received, $"{Receiving}, which comes first in vh and hv");
        return row => Letter(row[received]) + Letter(row[sent]);
    }

    /// <summary>Such a column shows that not all of σ⁰ is vv, but not what it is.</summary>
    private void RefuseUnclearColumns()
    {
        foreach (int column in _roles.Free)
        {
            string? cause =
                AllMatch(column, Half()) ? "names half a polarisation"
                : AllMatch(column, Relative()) ? "holds polarisations that are not named as vv, hh, vh or hv"
                : null;
            if (cause is not null)
                throw _roles.Error($"{_roles.Quoted(column)} {cause}. One column must hold those four, or tx and rx H and V.");
        }
    }

    private string? FromPreamble()
    {
        string[] named =
        [
            .. _roles
                .Table.Preamble.SelectMany(row => InProse().Matches(row.Prose))
                .Select(found => found.Groups["name"].Value.ToLowerInvariant())
                .Distinct(),
        ];
        if (named is [var one, var other, ..])
        {
            throw _roles.Error(
                $"the lines above the table name both {one} and {other}, and σ⁰'s heading neither. Say which, as with "
                    + "--column NAME=sigma0_hh_db."
            );
        }
        _roles.Notes.AddRange(named.Select(only => $"The polarisation is taken as {only}, from the lines above the table."));
        return named.FirstOrDefault();
    }

    [GeneratedRegex("^(?<first>[hv])[-/_ ]?(?<second>[hv])([-_ ]?pol)?$", AnyCase)]
    private static partial Regex Pair();

    [GeneratedRegex("^(h|v|hor|ver|horiz|vert|horizontal|vertical)([-_ ]?pol)?$", AnyCase)]
    private static partial Regex Half();

    [GeneratedRegex("^((co|cross|like)([-_ ]?pol[a-z]*)?|x[-_ ]?pol)$", AnyCase)]
    private static partial Regex Relative();

    // HH is also the hour in a format of time.
    [GeneratedRegex(
        @"\bpol[a-z]*\W+(is )?(?<name>[hv]{2})\b|\b(?<name>[hv]{2})[- ]pol|\b(?<name>(?-i:[HV]{2}))\b(?!\W?m[mi])",
        AnyCase
    )]
    private static partial Regex InProse();
}
