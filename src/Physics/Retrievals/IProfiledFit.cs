namespace SnowRadar.Physics.Retrievals;

/// <summary>A positive parameter, the span over which it is searched for, and what is believed of it, if anything.</summary>
internal readonly record struct Unknown(double Least, double Most, Prior? Prior = null);

/// <summary>The least of a misfit, and the intervals that its profile gives.</summary>
internal interface IProfiledFit
{
    double[] Best { get; }

    double Least { get; }

    /// <summary>All values at which the misfit, with the other parameters at their best, is within a rise of the least.</summary>
    Estimate EstimateOf(int index, double rise);
}
