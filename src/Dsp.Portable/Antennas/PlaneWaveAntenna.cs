using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Antennas;

/// <summary>A compact range: a reflector that sends an elliptical column of plane wave (Kanagaratnam et al. 1997).</summary>
/// <param name="horizontalDiameterM">The column's width.</param>
/// <param name="verticalDiameterM">Its size in the plane of incidence.</param>
public sealed class PlaneWaveAntenna(FrequencyTable horizontalDiameterM, FrequencyTable verticalDiameterM) : Antenna
{
    /// <inheritdoc/>
    public override double Illumination(double frequencyHz) =>
        Elementary.Pi / 4 * horizontalDiameterM.At(frequencyHz) * verticalDiameterM.At(frequencyHz);

    /// <inheritdoc/>
    public override double Spreading(double rangeM) => 1;

    /// <summary>The wave is plane out to 0.5·D²/λ.</summary>
    public override bool Reaches(double frequencyHz, double rangeM)
    {
        double diameter = Elementary.Max(horizontalDiameterM.At(frequencyHz), verticalDiameterM.At(frequencyHz));
        return rangeM <= 0.5 * diameter * diameter * frequencyHz / FrequencyGrid.LightSpeedMPerS;
    }

    /// <summary>The column diverges by about λ/D; twice that takes in its first sidelobes.</summary>
    public override bool SeesNadir(double frequencyHz, double incidenceRad) =>
        incidenceRad * verticalDiameterM.At(frequencyHz) * frequencyHz < 2 * FrequencyGrid.LightSpeedMPerS;

    internal override void Cast(Footprint footprint)
    {
        double frequencyHz = footprint.FrequencyHz;
        double reachM = verticalDiameterM.At(frequencyHz) / 2 * Elementary.Sin(footprint.IncidenceRad) / footprint.CosIncidence,
            before = 0;
        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            // The share of the ellipse's area that lies before the strip's far side.
            double across = 2.0 * (strip + 1) / Footprint.Strips - 1;
            double upTo = 0.5 + (across * Elementary.Sqrt(1 - across * across) + Elementary.Asin(across)) / Elementary.Pi;
            double widthM = 2 * reachM / Footprint.Strips;
            footprint.PlaceColumn(strip, across * reachM - widthM / 2, widthM, upTo - before);
            before = upTo;
        }

        // A mirror sends the whole column back: its cross-section is 4π·A²/λ².
        double perM = frequencyHz / FrequencyGrid.LightSpeedMPerS;
        if (SeesNadir(frequencyHz, footprint.IncidenceRad))
            footprint.MirrorSigma0 = 4 * Elementary.Pi * Illumination(frequencyHz) * perM * perM;
    }
}
