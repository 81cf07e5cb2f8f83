using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>A pack under an antenna, with all that its spots share worked out once.</summary>
internal sealed class Setting
{
    private const int MostTables = 256;

    private readonly Dictionary<(Polarisation, double), LawTable[]> _tables = [];

    public Setting(Pack pack, Stand stand)
    {
        (Pack, Stand, Medium, Sheets, Wetness) = (pack, stand, new Medium(pack, stand), pack.Sheets(), pack.Wetness);
        Laws = [.. Sheets.Select(sheet => sheet.Law), pack.Volume];
    }

    public Pack Pack { get; }

    public Stand Stand { get; }

    public Medium Medium { get; }

    public List<Sheet> Sheets { get; }

    public double Wetness { get; }

    /// <summary>Those of the sheets, and then the volume's.</summary>
    public Law[] Laws { get; }

    public LawTable[] TablesAt(Polarisation polarisation, double frequencyHz)
    {
        if (_tables.TryGetValue((polarisation, frequencyHz), out LawTable[]? tables))
            return tables;
        if (_tables.Count == MostTables)
            _tables.Clear();
        return _tables[(polarisation, frequencyHz)] = [.. Laws.Select(law => new LawTable(law, polarisation, frequencyHz))];
    }
}

/// <summary>The square root of a law by angle, filled as it is asked for.</summary>
internal sealed class LawTable(Law law, Polarisation polarisation, double frequencyHz)
{
    private readonly float[] _byDegree = [.. Enumerable.Repeat(-1f, 92)];

    public double AmplitudeAt(double incidenceDeg)
    {
        int below = (int)incidenceDeg;
        return double.Lerp(Entry(below), Entry(below + 1), incidenceDeg - below);
    }

    private float Entry(int degree) =>
        _byDegree[degree] >= 0
            ? _byDegree[degree]
            : _byDegree[degree] = (float)Math.Sqrt(law.At(polarisation, degree, frequencyHz));
}
