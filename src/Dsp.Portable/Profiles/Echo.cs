namespace SnowRadar.Dsp.Profiles;

/// <summary>A local maximum of a range profile, placed between its bins.</summary>
/// <param name="rangeM">Half the path, at the speed of light in vacuum.</param>
/// <param name="levelDb">0 dB for a lone echo of amplitude 1.</param>
public readonly struct Echo(double rangeM, double levelDb)
{
    /// <summary>Half the path, at the speed of light in vacuum.</summary>
    public double RangeM { get; } = rangeM;

    /// <summary>0 dB for a lone echo of amplitude 1.</summary>
    public double LevelDb { get; } = levelDb;
}
