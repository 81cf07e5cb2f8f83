namespace SnowRadar.Formats.Sweeps;

/// <param name="Name">Such as "S21".</param>
public sealed record SweepParameter(string Name, float[] Re, float[] Im);

/// <summary>S-parameters at evenly spaced, rising frequencies.</summary>
public sealed record SweepData(double StartHz, double StepHz, IReadOnlyList<SweepParameter> Parameters)
{
    public int Points => Parameters[0].Re.Length;

    /// <summary>Whether the file named its columns vv, hv and so on, which then stand as their usual parameters.</summary>
    public bool NamesPolarisations { get; init; }

    /// <summary>What was taken as what, and what was left out. Empty for Touchstone, which leaves no doubt.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The names of the parameters, for a message.</summary>
    public string Names => string.Join(", ", Parameters.Select(parameter => parameter.Name));

    public SweepParameter? Find(string name) =>
        Parameters.FirstOrDefault(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
