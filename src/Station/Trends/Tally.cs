using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>Values of one quantity, gathered so that they can be combined in any order.</summary>
/// <param name="Total">The sum, in linear units for a power and of cosines for an angle; or the extreme so far.</param>
internal readonly record struct Tally(long Count, double Total, double SumOfSines = 0)
{
    public static Tally Of(Averaging averaging, double value) =>
        averaging switch
        {
            Averaging.MeanPower => new(1, Math.Pow(10, value / 10)),
            Averaging.MeanAngle => new(1, double.CosPi(value / 180), double.SinPi(value / 180)),
            _ => new(1, value),
        };

    public Tally Plus(Averaging averaging, Tally other)
    {
        if (Count == 0 || other.Count == 0)
            return Count == 0 ? other : this;
        double total = averaging switch
        {
            Averaging.Least => Math.Min(Total, other.Total),
            Averaging.Greatest => Math.Max(Total, other.Total),
            _ => Total + other.Total,
        };
        return new Tally(Count + other.Count, total, SumOfSines + other.SumOfSines);
    }

    public double? Value(Averaging averaging)
    {
        double value = averaging switch
        {
            Averaging.Mean => Total / Count,
            Averaging.MeanPower => 10 * Math.Log10(Total / Count),
            Averaging.MeanAngle => 180 * double.Atan2Pi(SumOfSines, Total),
            _ => Total,
        };
        return Count > 0 && double.IsFinite(value) ? Math.Round(value, 3) : null;
    }
}
