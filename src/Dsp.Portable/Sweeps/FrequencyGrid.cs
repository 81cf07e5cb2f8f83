using System;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>The evenly spaced, rising frequencies of a sweep.</summary>
public sealed class FrequencyGrid
{
    /// <summary>The speed of light in vacuum.</summary>
    public const double LightSpeedMPerS = 299_792_458;

    /// <summary>The fewest points from which a range profile or a band average is made.</summary>
    public const int FewestPoints = 11;

    /// <summary>The most points that a sweep may have.</summary>
    public const int MostPoints = 100_001;

    // Analysers round frequencies to whole hertz, and files to a few digits.
    internal const double MatchToleranceSteps = 0.01;

    /// <summary>Describes <paramref name="points"/> frequencies from <paramref name="startHz"/> upwards.</summary>
    public FrequencyGrid(double startHz, double stepHz, int points)
    {
        if (double.IsNaN(startHz) || double.IsInfinity(startHz) || startHz < 0)
            throw new ArgumentException("The first frequency must be finite and not negative.");
        if (double.IsNaN(stepHz) || double.IsInfinity(stepHz) || stepHz <= 0)
            throw new ArgumentException("The frequency step must be finite and positive.");
        if (points < 2)
            throw new ArgumentException("A sweep needs at least 2 points.");
        StartHz = startHz;
        StepHz = stepHz;
        Points = points;
    }

    /// <summary>The first frequency.</summary>
    public double StartHz { get; }

    /// <summary>The spacing between frequencies.</summary>
    public double StepHz { get; }

    /// <summary>The number of frequencies.</summary>
    public int Points { get; }

    /// <summary>The last frequency.</summary>
    public double StopHz => FrequencyHz(Points - 1);

    /// <summary>The range resolution, c / (2 · bandwidth).</summary>
    public double RangeCellM => UnambiguousRangeM / (Points - 1);

    /// <summary>The range at which echoes wrap around, c / (2 · step).</summary>
    public double UnambiguousRangeM => LightSpeedMPerS / (2 * StepHz);

    /// <summary>The grid of <paramref name="points"/> frequencies that includes both ends.</summary>
    public static FrequencyGrid Between(double startHz, double stopHz, int points) =>
        new(startHz, points > 1 ? (stopHz - startHz) / (points - 1) : 1, points);

    /// <summary>The frequency of one point.</summary>
    public double FrequencyHz(int point) => StartHz + point * StepHz;

    /// <summary>Whether both grids hold the same frequencies, allowing for rounding.</summary>
    public bool Matches(FrequencyGrid other) =>
        Points == other.Points && IsNear(StartHz, other.StartHz) && IsNear(StopHz, other.StopHz);

    internal FrequencyGrid RequireProcessable() =>
        Points >= FewestPoints && Points <= MostPoints
            ? this
            : throw new ArgumentException("A sweep must have from 11 to 100,001 points.");

    private bool IsNear(double aHz, double bHz) => (aHz > bHz ? aHz - bHz : bHz - aHz) <= MatchToleranceSteps * StepHz;
}
