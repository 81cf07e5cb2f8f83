using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>The columns that give each row's incidence and frequency, in whatever unit or convention they name.</summary>
internal sealed partial class GeometryColumns(ColumnRoles roles, CellReader cells)
{
    private const double LightMPerS = 299_792_458;

    private static readonly string[] IncidenceWords = ["incidence", "incident", "inc", "ia", "aoi", "lia", "eia"];
    private static readonly string[] AngleWords = ["angle", "angles", "ang", "theta", "θ", "thetai"];
    private static readonly string[] GrazingWords = ["grazing", "depression"];
    private static readonly string[] Radians = ["rad", "radian", "radians"];

    // A heading with any other word, such as "slope angle" or "theta_soil", may mean something else.
    private static readonly string[] BesideAngle =
    [
        .. IncidenceWords,
        .. AngleWords,
        .. Radians,
        .. "deg degs degree degrees ° in of i mean avg nominal commanded".Split(' '),
        .. "look view viewing off from nadir radar antenna beam centre center".Split(' '),
    ];

    private static readonly string[] FrequencyWords = ["freq", "frequency", "frequencies", "frequenz", "frq"];
    private static readonly string[] FrequencyUnits = ["hz", "khz", "mhz", "ghz"];

    private static readonly string[] BesideFrequency =
    [
        .. FrequencyWords,
        .. FrequencyUnits,
        .. "f fc in centre center central mid mean nominal carrier radar operating rf tx band channel".Split(' '),
    ];

    private int? _incidence;
    private bool _isGrazing;
    private bool _isInRadians;
    private int? _frequency;
    private double? _hertzPerUnit;
    private double? _metresPerUnit;

    public bool HasIncidence => _incidence is not null;

    public bool HasFrequency => _frequency is not null;

    public void TakeIncidence()
    {
        bool Is(int column, string[] words, params string[] more) =>
            roles.Names[column] is { AngleDeg: null } name && name.Has(words) && name.HasOnly([.. BesideAngle, .. more]);
        _incidence = roles.Find(
            "the incidence",
            column => Is(column, IncidenceWords),
            column => Is(column, IncidenceWords, "local", "measured", "actual", "true", "surface", "effective", "corrected"),
            column => Is(column, AngleWords),
            column => Is(column, AngleWords, "measured", "actual"),
            column => Is(column, GrazingWords, GrazingWords)
        );
        if (_incidence is not { } found)
            return;
        (_isGrazing, _isInRadians) = (roles.Names[found].Has(GrazingWords), roles.Names[found].Has(Radians));
        roles.Take(
            found,
            $"{(_isGrazing ? "90° less the incidence" : "the incidence")}, in {(_isInRadians ? "radians" : "degrees")}"
        );

        if (
            !_isGrazing
            && !roles.IsRenamed(found)
            && !roles.Names[found].Has([.. IncidenceWords, "nadir"])
            && roles.Table.Preamble.Any(row => FromHorizontal().IsMatch(row.Prose))
        )
            throw roles.Error(
                $"by the lines above, {roles.Quoted(found)} may count from the horizontal. Say which, with --column "
                    + "NAME=grazing_deg or NAME=incidence_deg."
            );

        // Degrees that never reach 1.6 would all be nadir.
        double[] angles = [.. roles.Table.Rows.Select(row => cells.Number(row, found)).OfType<double>()];
        if (
            !roles.Names[found].Has([.. Radians, "deg", "degs", "degree", "degrees", "°"])
            && angles.Length > 0
            && angles.Max() is > 0.2 and < Math.PI / 2
            && angles.Max() != 1
        )
            throw roles.Error(
                $"the angles in {roles.Quoted(found)} may be radians. Say which, as with --column NAME=incidence_rad."
            );
    }

    public void TakeFrequency()
    {
        bool Is(int column, string[] words) =>
            roles.Names[column] is { FreqGhz: null } name && name.Has(words) && name.HasOnly(BesideFrequency);
        _frequency = roles.Find(
            "the frequency",
            column =>
                Is(column, FrequencyWords)
                && !(roles.Names[column].Has("band") && !cells.Sample(column).All(cell => NumberText.TryParse(cell, out _))),
            column => Is(column, FrequencyUnits),
            column =>
                roles.Names[column] is var name
                && name.Has("wavelength", "lambda", "λ")
                && name.Has("m", "cm", "mm")
                && name.Parts.Count == 2
        );
        if (_frequency is not { } found)
            return;
        ColumnName heading = roles.Names[found];
        _hertzPerUnit = heading.Words.Select(FrequencyUnit.HertzIn).FirstOrDefault(unit => unit is not null);
        _metresPerUnit =
            heading.Has("mm") ? 1e-3
            : heading.Has("cm") ? 1e-2
            : heading.Has("m") ? 1
            : null;
        bool isGuessed = _hertzPerUnit is null && _metresPerUnit is null;
        roles.Take(
            found,
            _metresPerUnit is not null ? "the wavelength"
                : isGuessed ? "the frequency, in GHz up to 100 and else in Hz"
                : "the frequency"
        );
    }

    public double? IncidenceDeg(TextRow row)
    {
        if (cells.Number(row, _incidence) is not { } angle || Math.Abs(angle) > 360)
            return null;
        double degrees = _isInRadians ? double.RadiansToDegrees(angle) : angle;
        return degrees is >= 0 and <= 90
            ? (_isGrazing ? Math.Round(90 - degrees, 9) : degrees)
            : throw roles.Table.Error(row, "the incidence must be from 0 (nadir) to 90 degrees.");
    }

    public double? FrequencyGhz(TextRow row)
    {
        if (_frequency is not { } column)
            return null;

        // A cell may carry its unit, as in "13.5 GHz".
        if (
            row[column].EndsWith("hz", StringComparison.OrdinalIgnoreCase)
            && new ColumnName(row[column]) is { FreqGhz: { } ghz, Parts: [] }
        )
            return ghz;
        if (cells.Number(row, column) is not (> 0 and double value))
            return null;
        double hertz = _metresPerUnit is { } metres
            ? LightMPerS / (value * metres)
            : value
                * (
                    _hertzPerUnit
                    ?? value switch
                    {
                        >= 1e7 => 1,
                        <= 100 => 1e9,
                        _ => throw roles.Table.Error(
                            row,
                            $"the frequency in {roles.Table.Describe(column)} has no unit. Say it, as with --column "
                                + "NAME=freq_mhz."
                        ),
                    }
                );
        return hertz is >= 1e6 and <= 1e12
            ? Math.Round(hertz / 1e9, 9)
            : throw roles.Table.Error(
                row,
                $"{Wording.Number(hertz)} Hz is no radar's frequency. Is the unit of {roles.Quoted(column)} right?"
            );
    }

    [GeneratedRegex(
        @"(from|below|above) (the )?horizon|(grazing|depression) angle",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex FromHorizontal();
}
