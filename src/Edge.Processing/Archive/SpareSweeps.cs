using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Archive;

/// <summary>Sweeps that can be filled again. Without them, a season would pass through the collector byte for byte.</summary>
internal sealed class SpareSweeps
{
    private const int MostShapes = 16;

    private readonly Dictionary<(double StartHz, double StepHz, int Points, Channels Channels), Stack<Sweep>> _byShape = [];

    /// <returns>A sweep whose samples may be those of an earlier one.</returns>
    public Sweep Take(FrequencyGrid grid, Channels channels) =>
        Shelf(grid, channels).TryPop(out Sweep? spare) ? spare : new Sweep(grid, channels);

    public void Keep(Sweep sweep) => Shelf(sweep.Grid, sweep.Channels).Push(sweep);

    private Stack<Sweep> Shelf(FrequencyGrid grid, Channels channels)
    {
        var shape = (grid.StartHz, grid.StepHz, grid.Points, channels);
        if (_byShape.TryGetValue(shape, out Stack<Sweep>? shelf))
            return shelf;
        if (_byShape.Count == MostShapes)
            _byShape.Clear();
        return _byShape[shape] = [];
    }
}
