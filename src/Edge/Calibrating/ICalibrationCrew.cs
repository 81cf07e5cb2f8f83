using SnowRadar.Edge.Radars;

namespace SnowRadar.Edge.Calibrating;

/// <summary>Whoever moves the target during a calibration.</summary>
public interface ICalibrationCrew
{
    /// <summary>Returns once the target stands there and the beam is clear. The antenna already points at the place.</summary>
    Task PlaceAsync(TargetPlace place);

    /// <summary>Returns once the target is gone, with its support left standing.</summary>
    Task RemoveAsync();

    /// <summary>Warns that the antenna is about to move.</summary>
    void Announce(string text);
}
