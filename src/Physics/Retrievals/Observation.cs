namespace SnowRadar.Physics.Retrievals;

/// <summary>How a co-polar σ⁰ was measured.</summary>
/// <param name="FreqGhz">The frequency.</param>
/// <param name="IncidenceDeg">0 is nadir.</param>
/// <param name="IsHh">False for vv.</param>
public readonly record struct View(double FreqGhz, double IncidenceDeg, bool IsHh);

/// <summary>One measured σ⁰.</summary>
/// <param name="View">How it was measured.</param>
/// <param name="Sigma0Db">The value.</param>
/// <param name="ErrorDb">One standard deviation, from speckle and noise. If unknown, it is judged from the residuals.</param>
public readonly record struct Observation(View View, double Sigma0Db, double? ErrorDb = null);
