using System.Text.RegularExpressions;

namespace SnowRadar.Formats.Tables;

/// <summary>What the words of a heading say about whether its column is σ⁰.</summary>
internal static partial class Sigma0Words
{
    public static readonly string[] ForSigma0 = ["sigma", "sig", "σ", "backscatter", "backscattering", "nrcs"];

    public static readonly string[] ForLinear = ["linear", "lin", "natural"];

    /// <summary>Words that neither change the quantity nor name a band.</summary>
    public static readonly string[] Plain =
    [
        .. ColumnName.Polarisations,
        .. ForSigma0,
        .. ForLinear,
        .. (
            "db decibel decibels units mean avg average pol polarisation polarization band coefficient coeff coef radar "
            + "measured observed obs calibrated value at in of f freq inc incidence angle"
        ).Split(' '),
    ];

    private static readonly (string Quantity, string[] Words)[] Others =
    [
        ("γ⁰, which is normalised to another area", ["gamma", "γ", "gammanought", "rtc"]),
        ("β⁰, which is normalised to another area", ["beta", "β", "betanought"]),
        ("a cross section or a power that is not normalised", ["rcs", "dbsm", "dbm", "dbi", "raw", "uncalibrated", "gain", "dn"]),
        ("an amplitude", ["amplitude", "amp", "sqrt"]),
        ("a loss, with the other sign", ["loss", "attenuation", "negative", "neg", "minus"]),
        ("a brightness temperature", ["tb", "bt", "brightness", "temperature", "temp", "emissivity"]),
        ("a count", "n nb no num number count counts cnt samples nsamples npts npix nobs looks nlooks enl".Split(' ')),
        (
            "a spread",
            "std stdev stddev stderr sdev sd dev deviation var variance se sem err error rms rmse unc uncertainty kp".Split(' ')
        ),
        ("a bound", "ci iqr min max minimum maximum lower upper percentile quantile".Split(' ')),
        ("a ratio or a difference", "ratio diff difference delta change anomaly bias residual offset slope trend".Split(' ')),
        ("noise", ["noise", "snr", "ne", "nesz", "equivalent", "floor"]),
        ("a model's value or a part of σ⁰", "model modelled modeled sim simulated fit fitted far".Split(' ')),
        (
            "another quantity",
            "phase coherence correlation flag flags qc quality range time grazing depression bandwidth width % percent".Split(' ')
        ),
    ];

    // Polarisations that are none of the four, or that do not say which they are.
    private static readonly string[] OtherPolarisations = "xpol cross crosspol co copol h v hpol vpol rr rl lr ll rh rv".Split(
        ' '
    );

    /// <returns>Null if nothing in the heading says that it is not σ⁰.</returns>
    public static string? OtherQuantity(string title, ColumnName name)
    {
        int polarisations = name.Words.Where(ColumnName.Polarisations.Contains).Count();
        if (polarisations > 1)
            return "a ratio or a difference";
        if (Scaled().IsMatch(title))
            return "scaled, or of the other sign";
        if (!name.Has(ForSigma0) && Shorthand().Match(title) is { Success: true } shorthand)
            return Others[shorthand.Groups["gamma"].Success ? 0 : 2].Quantity;
        if (polarisations == 0 && (name.Has(OtherPolarisations) || (name.Has("x") && name.Has("pol"))))
            return "in a polarisation that is not named as vv, hh, vh or hv";
        return Array.Find(Others, other => name.Has(other.Words)).Quantity;
    }

    /// <summary>Whether the lines above a table speak of γ⁰, and not of σ⁰.</summary>
    public static bool SpeaksOfGamma(DataTable table) =>
        table.Preamble.Any(row => Gamma().IsMatch(row.Prose))
        && !table.Preamble.Any(row => new ColumnName(row.Prose).Has("sigma", "σ"));

    [GeneratedRegex(@"(gamma|γ)[ _^-]?(0|⁰|°|nought|naught|zero)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Gamma();

    [GeneratedRegex(
        "(?<![a-z0-9])((?<gamma>g0)|s[12][12]|prx?)(?![a-z0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Shorthand();

    [GeneratedRegex(
        @"^-[a-zσ]|db ?[x*×/] ?10|[x*×] ?10+\b(?![.,])\)|[(\[]0?\.0*1 ?db|\bcdb\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Scaled();
}
