using System;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Polarimetry;

/// <summary>
/// The averaged products ⟨S_p · S_q*⟩ of the scattering matrix's elements, indexed by <see cref="Polarisation"/>.
/// </summary>
internal sealed class Covariance
{
    private const int Size = Sweep.Polarisations;

    private readonly double[] _re = new double[Size * Size];
    private readonly double[] _im = new double[Size * Size];

    public ComplexNumber this[int p, int q]
    {
        get => new(_re[p * Size + q], _im[p * Size + q]);
        set
        {
            _re[p * Size + q] = _re[q * Size + p] = value.Re;
            _im[p * Size + q] = value.Im;
            _im[q * Size + p] = -value.Im;
        }
    }

    public void Clear()
    {
        Array.Clear(_re, 0, _re.Length);
        Array.Clear(_im, 0, _im.Length);
    }

    /// <summary>Gives the products as if element <paramref name="p"/> had been multiplied by a gain.</summary>
    public void Scale(int p, ComplexNumber gain)
    {
        for (int q = 0; q < Size; q++)
            this[p, q] = q == p ? this[p, q] * gain.Power : this[p, q] * gain;
    }
}
