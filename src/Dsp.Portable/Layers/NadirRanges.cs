namespace SnowRadar.Dsp.Layers;

/// <summary>
/// The echoes of a look that meets the ground squarely. Ranges are at right angles to the ground, and errors are one
/// standard deviation.
/// </summary>
public sealed class NadirRanges
{
    internal NadirRanges() { }

    /// <summary>Whether the snow's top and foot were seen apart. If not, nothing else here is valid.</summary>
    public bool HasBoth { get; internal set; }

    /// <summary>To the snow's surface.</summary>
    public double SurfaceM { get; internal set; }

    /// <summary>The error of <see cref="SurfaceM"/>.</summary>
    public double SurfaceErrorM { get; internal set; }

    /// <summary>To the ground, as if the wave had been in air all the way.</summary>
    public double GroundM { get; internal set; }

    /// <summary>The error of <see cref="GroundM"/>.</summary>
    public double GroundErrorM { get; internal set; }

    /// <summary>The power of the ground's echo over the surface's. Dry snow seldom takes it below 1.</summary>
    public double GroundOverSurface { get; internal set; }

    /// <summary>Whether another echo, as of a crust, may have moved the ground's, or may itself be the ground's.</summary>
    public bool IsGroundCrowded { get; internal set; }
}
