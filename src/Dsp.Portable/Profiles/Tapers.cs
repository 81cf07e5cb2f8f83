using System;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Profiles;

/// <summary>Weights that keep a strong echo's sidelobes from burying weak ones. Each call allocates its result.</summary>
public static class Tapers
{
    /// <summary>The Kaiser β with which echoes are listed; its sidelobes are 58 dB down.</summary>
    public const double EchoBeta = 8;

    /// <summary>Hann's taper, sampled at the middle of each step so that no point is wasted on a zero.</summary>
    public static float[] Hann(int points)
    {
        var weights = new float[points];
        for (int i = 0; i < (points + 1) / 2; i++)
        {
            double sine = Elementary.SinOfTurns((i + 0.5) / (2 * points));
            weights[i] = weights[points - 1 - i] = (float)(sine * sine);
        }

        return weights;
    }

    /// <summary>Kaiser's taper. A β of 0 is no taper at all.</summary>
    public static float[] Kaiser(int points, double beta)
    {
        if (points < 2 || !Elementary.IsFinite(beta) || beta < 0 || beta > 40)
            throw new ArgumentException("A Kaiser taper needs 2 points and a beta from 0 to 40.");
        var weights = new float[points];
        double middle = BesselI0OfSquare(beta * beta);
        for (int i = 0; i < (points + 1) / 2; i++)
        {
            double x = 2.0 * i / (points - 1) - 1;
            weights[i] = weights[points - 1 - i] = (float)(BesselI0OfSquare(beta * beta * (1 - x * x)) / middle);
        }

        return weights;
    }

    private static double BesselI0OfSquare(double square)
    {
        double term = 1,
            sum = 1;
        for (int k = 1; term > 1e-12 * sum; k++)
        {
            term *= square / (4 * k * k);
            sum += term;
        }

        return sum;
    }
}
