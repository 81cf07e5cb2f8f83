using System;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>One element of the scattering matrix, named receive first. The values index arrays.</summary>
public enum Polarisation
{
    /// <summary>Receive V, transmit V.</summary>
    Vv = 0,

    /// <summary>Receive V, transmit H.</summary>
    Vh = 1,

    /// <summary>Receive H, transmit V.</summary>
    Hv = 2,

    /// <summary>Receive H, transmit H.</summary>
    Hh = 3,
}

/// <summary>The polarisations that a radar measures.</summary>
[Flags]
public enum Channels
{
    /// <summary>No polarisation.</summary>
    None = 0,

    /// <summary>Receive V, transmit V.</summary>
    Vv = 1 << Polarisation.Vv,

    /// <summary>Receive V, transmit H.</summary>
    Vh = 1 << Polarisation.Vh,

    /// <summary>Receive H, transmit V.</summary>
    Hv = 1 << Polarisation.Hv,

    /// <summary>Receive H, transmit H.</summary>
    Hh = 1 << Polarisation.Hh,

    /// <summary>The whole scattering matrix.</summary>
    All = Vv | Vh | Hv | Hh,
}
