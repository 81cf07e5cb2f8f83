using System;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Antennas;

/// <summary>A positive quantity by frequency: straight lines between the entries, and level beyond them.</summary>
public sealed class FrequencyTable
{
    private readonly double[] _frequenciesHz;
    private readonly double[] _values;

    /// <summary>The same value at every frequency.</summary>
    public FrequencyTable(double value)
        : this([0], [value]) { }

    /// <summary>Keeps the caller's arrays. The frequencies must rise.</summary>
    public FrequencyTable(double[] frequenciesHz, double[] values)
    {
        if (values.Length == 0 || values.Length != frequenciesHz.Length || !Interpolation.Rises(frequenciesHz))
            throw new ArgumentException("A table needs one value for each of its rising frequencies.");
        foreach (double value in values)
        {
            if (!Elementary.IsPositive(value))
                throw new ArgumentException("A table's values must be positive.");
        }

        _frequenciesHz = frequenciesHz;
        _values = values;
    }

    /// <summary>The value at a frequency.</summary>
    public double At(double frequencyHz) => Interpolation.Linear(_frequenciesHz, _values, frequencyHz);
}
