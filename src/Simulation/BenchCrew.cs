using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Radars;
using SnowRadar.Simulation.Scenes;

namespace SnowRadar.Simulation;

/// <summary>Stands the target where the antenna points. It stays there when the antenna moves.</summary>
internal sealed class BenchCrew(Site site) : ICalibrationCrew
{
    public Task PlaceAsync(TargetPlace place) => PlaceAsync(place.RangeM);

    /// <param name="rangeM">Null gives each radar's target the range in its settings.</param>
    public Task PlaceAsync(double? rangeM)
    {
        (site.HasTarget, site.TargetPlace) = (true, (site.TruePointing(), rangeM));
        return Task.CompletedTask;
    }

    public Task RemoveAsync()
    {
        (site.HasTarget, site.TargetPlace) = (false, null);
        return Task.CompletedTask;
    }

    public void Announce(string text) { }
}
