using System;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>The points of a sweep that are averaged into one result.</summary>
public sealed class Band
{
    /// <summary>
    /// Takes the points of <paramref name="grid"/> between two frequencies, for which <see cref="Fits"/> must hold.
    /// </summary>
    public Band(FrequencyGrid grid, double startHz, double stopHz)
    {
        if (!Fits(grid, startHz, stopHz))
            throw new ArgumentException("A band must lie inside the sweep and hold 11 points.");
        FirstPoint = FirstPointFrom(grid, startHz);
        Grid = new FrequencyGrid(grid.FrequencyHz(FirstPoint), grid.StepHz, CountPoints(grid, startHz, stopHz));
    }

    /// <summary>The index in the sweep of the band's lowest frequency.</summary>
    public int FirstPoint { get; }

    /// <summary>The band's own frequencies.</summary>
    public FrequencyGrid Grid { get; }

    /// <summary>The middle of the band.</summary>
    public double CentreHz => (Grid.StartHz + Grid.StopHz) / 2;

    /// <summary>Whether the span lies inside the sweep, to within half a step, and holds enough points.</summary>
    public static bool Fits(FrequencyGrid grid, double startHz, double stopHz) =>
        Elementary.IsFinite(startHz)
        && Elementary.IsFinite(stopHz)
        && startHz >= grid.StartHz - grid.StepHz / 2
        && stopHz <= grid.StopHz + grid.StepHz / 2
        && CountPoints(grid, startHz, stopHz) >= FrequencyGrid.FewestPoints;

    /// <summary>How many of the sweep's points lie between two frequencies.</summary>
    public static int CountPoints(FrequencyGrid grid, double startHz, double stopHz)
    {
        int last = Elementary.Floor((stopHz - grid.StartHz) / grid.StepHz + FrequencyGrid.MatchToleranceSteps);
        return Elementary.Max(0, Elementary.Min(last, grid.Points - 1) - FirstPointFrom(grid, startHz) + 1);
    }

    private static int FirstPointFrom(FrequencyGrid grid, double startHz) =>
        Elementary.Max(0, Elementary.Ceiling((startHz - grid.StartHz) / grid.StepHz - FrequencyGrid.MatchToleranceSteps));
}
