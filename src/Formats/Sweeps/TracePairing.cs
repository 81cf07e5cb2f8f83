namespace SnowRadar.Formats.Sweeps;

/// <summary>Pairs the columns of one parameter into traces, and says why a column that is left over cannot be used.</summary>
internal sealed class TracePairing(string? name, TraceSet traces)
{
    // Calibration error can lift a passive echo a little above 1.
    private const double LargestPassive = 1.1;

    // A reflection is within the unit circle, and a resistance near a port's 50 Ω.
    private const double SurelyOhms = 3;

    private static readonly TracePart[] Sizes = [TracePart.Decibels, TracePart.Linear, TracePart.Magnitude, TracePart.Loss];
    private static readonly TracePart[] Phases = [TracePart.Degrees, TracePart.Radians, TracePart.Phase];

    private string Subject => name ?? "the trace";

    public void Add(List<SweepColumn> columns)
    {
        foreach (SweepColumn other in columns.Where(column => column.Heading.OtherQuantity is not null))
            Refuse(
                other,
                $"{other.Description} holds {other.Heading.OtherQuantity}. Save the S-parameter itself, as Touchstone."
            );

        // The magnitude and the phase may be two traces, so what finds no partner in its own is tried against the rest.
        List<SweepColumn> single = [];
        var own = columns.Where(column => column is { Heading.OtherQuantity: null, Part: not TracePart.Unknown });
        foreach (var trace in own.GroupBy(column => (column.Table, column.Frequency, column.Heading.Trace)))
            single.AddRange(Pair([.. trace]) ? [] : trace);
        if (single.Count == 0 || (name is not null && Pair(single)))
            return;

        string lack = single.Exists(column => Phases.Contains(column.Part)) ? "no magnitude" : "no phase";
        Refuse(
            single[0],
            $"{Subject} has {lack}, only {single[0].Description}. A range profile needs a real and an imaginary part, "
                + "or a magnitude and a phase. Save it again as Touchstone."
        );
    }

    /// <returns>False if a part is missing.</returns>
    private bool Pair(List<SweepColumn> columns)
    {
        SweepColumn? Find(params TracePart[] parts) =>
            parts.Select(part => columns.Find(column => column.Part == part)).FirstOrDefault(found => found is not null);
        bool isCartesian = Find(TracePart.Real) is not null && Find(TracePart.Imaginary) is not null;
        if (Find(isCartesian ? [TracePart.Real] : Sizes) is not { } first)
            return false;
        if (Find(isCartesian ? [TracePart.Imaginary] : Phases) is not { } second)
            return false;

        if (columns.Count(column => column.Part == first.Part || column.Part == second.Part) > 2)
            Refuse(first, $"two columns hold the same part of {Subject}. {SweepColumn.HeaderAdvice}");
        else if (!first.FrequenciesHz().SequenceEqual(second.FrequenciesHz()))
            Refuse(first, $"the two parts of {Subject} have different frequencies.");
        else if (isCartesian)
            AddCartesian(first, second);
        else
            AddPolar(first, second);
        return true;
    }

    private void AddCartesian(SweepColumn real, SweepColumn imaginary)
    {
        (double[] re, double[] im) = (real.Values(), imaginary.Values());

        // A Smith chart's resistance may be divided by the port's.
        bool isLarge = real.Description.Contains("smith", StringComparison.OrdinalIgnoreCase)
            ? re.Max() > LargestPassive
            : re.Order().ElementAt(re.Length / 2) > SurelyOhms;
        if (re.Min() >= 0 && re.Min() < re.Max() && isLarge && (name is null || name[1] == name[2]))
            Refuse(
                real,
                $"{real.Description} is never negative and goes above 1, like an impedance in ohms. Save it as Touchstone."
            );
        else if (im.All(value => value == 0) && re.Distinct().Skip(1).Any())
            Refuse(real, $"{Subject} has no phase: {imaginary.Description} is zero throughout. Save it as Touchstone.");
        else
            Add(real, imaginary, "real and imaginary", re, im, PairFormat.RealImaginary);
    }

    private void AddPolar(SweepColumn size, SweepColumn phase)
    {
        (double[] sizes, double[] phases) = (size.Values(), phase.Values());
        bool isAnyNegative = sizes.Min() < 0;
        if (phases.All(value => value == 0) && sizes.Distinct().Skip(1).Any())
        {
            Refuse(phase, $"{Subject} has no phase: {phase.Description} is zero throughout. Save it as Touchstone.");
        }
        else if (phase.Part == TracePart.Phase && phases.All(angle => Math.Abs(angle) < 6.3) && phases.Any(angle => angle != 0))
        {
            Refuse(phase, $"the phase in {phase.Description} may be in degrees or radians. Add (deg) or (rad) to its name.");
        }
        else if (phase.Part == TracePart.Phase && IsUnwrappedInEitherUnit(phases))
        {
            Refuse(
                phase,
                $"the unwrapped phase in {phase.Description} may be in degrees or radians. Add (deg) or (rad) to its name."
            );
        }
        else if (size.Part == TracePart.Magnitude && !isAnyNegative && (sizes.Max() > LargestPassive || size.IsNamedAsByLibreVna))
        {
            Refuse(
                size,
                $"{size.Description} has no negative value, and may be in dB or linear. Add (dB) or (linear) to its name."
            );
        }
        else if (size.Part == TracePart.Loss && isAnyNegative && sizes.Max() > 0)
        {
            Refuse(size, $"the loss in {size.Description} has both signs, so it may be a gain. Name it as in S21 (dB).");
        }
        else
        {
            // Many programs write a passive loss as negative, so either sign means the same.
            bool isLinear = size.Part == TracePart.Linear || (size.Part == TracePart.Magnitude && !isAnyNegative);
            string sizeUnit =
                size.Part == TracePart.Loss ? "a loss in dB"
                : isLinear ? "linear magnitude"
                : "dB";
            bool isRadians = phase.Part == TracePart.Radians;
            Add(
                size,
                phase,
                $"{sizeUnit} and {(isRadians ? "radians" : "degrees")}",
                size.Part == TracePart.Loss ? Array.ConvertAll(sizes, db => -Math.Abs(db)) : sizes,
                isRadians ? Array.ConvertAll(phases, double.RadiansToDegrees) : phases,
                isLinear ? PairFormat.MagnitudeDegrees : PairFormat.DecibelsDegrees
            );
        }
    }

    /// <summary>Unwrapped radians never step by more than π. Degrees that step so little would be a nearly empty range.</summary>
    private static bool IsUnwrappedInEitherUnit(double[] phases) =>
        phases.Any(angle => Math.Abs(angle) >= 6.3)
        && phases.Zip(phases.Skip(1)).All(pair => Math.Abs(pair.First - pair.Second) <= Math.PI);

    private void Add(SweepColumn first, SweepColumn second, string meaning, double[] firsts, double[] seconds, PairFormat format)
    {
        string unit = first.HertzPerUnit switch
        {
            1 => "Hz",
            1e3 => "kHz",
            1e6 => "MHz",
            _ => "GHz",
        };
        string origin =
            $"{first.Description} and {second.Description} as {meaning}, against "
            + $"{first.Table.Describe(first.Frequency)} in {unit}";
        int[] lines = [.. first.Table.Rows.Select(row => row.Line)];
        traces.Add(new FileTrace(name, origin, first.FrequenciesHz(), lines, firsts, seconds, format));
    }

    private void Refuse(SweepColumn column, string cause) => traces.Refuse(name, cause, column.Table.Header?.Line);
}
