using System;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Layers;

/// <summary>Finds how strong each part of a pack is, by the likelihood of speckle: least squares, reweighted by the model.</summary>
/// <remarks>
/// The unknowns are not the parts but blends of them, each with a little of the top in it. If the top could be wholly
/// dark, any greater depth would fit as well as the true one.
/// </remarks>
internal sealed class PackFit
{
    private const int Rounds = 3;

    // Dry snow is at most this much fainter than the ground, and its surface than a crust or the ground as a mirror.
    private const double FaintestSnow = 1.6e-3,
        FaintestOverCrust = 0.1,
        FaintestOverGround = 0.005;

    // How the volume's strength may run with depth: fading, even, growing, and greatest part of the way down.
    private static readonly float[][] Volumes =
    [
        BySlab(1, 0.35f, 0.12f, 0.04f, 0.02f),
        BySlab(1, 1, 1, 1, 1),
        BySlab(0.25f, 0.45f, 0.75f, 1.1f, 1.5f),
        BySlab(0.2f, 1, 0.4f, 0.2f, 0.2f),
        BySlab(0.2f, 0.2f, 1, 0.5f, 0.2f),
    ];

    private readonly EchoWindow _window;
    private readonly PackShapes _parts;
    private readonly Kernels _kernels;
    private readonly BoundedLeastSquares _solver = new(PackShapes.Count);
    private readonly float[][] _blends = new float[PackShapes.Count][];
    private readonly float[][] _recipes = new float[PackShapes.Count][];
    private readonly int[] _used = new int[PackShapes.Count];
    private readonly float[] _binWeights = new float[EchoWindow.MostBins];
    private int _count;

    // Whole vectors are quicker than a loop's remainder, and every shape is 0 beyond the window.
    private int _padded;

    public PackFit(EchoWindow window, PackShapes parts, Kernels kernels)
    {
        _window = window;
        _parts = parts;
        _kernels = kernels;
        for (int part = 0; part < PackShapes.Count; part++)
        {
            _blends[part] = new float[EchoWindow.MostBins];
            _recipes[part] = RecipeOf(part);
        }
    }

    /// <summary>The fitted echo, without the floor.</summary>
    public float[] Model { get; } = new float[EchoWindow.MostBins];

    /// <summary>The fitted weight of a part.</summary>
    public double WeightOf(int part)
    {
        double weight = 0;
        for (int blend = 0; blend < _count; blend++)
            weight += _solver.Values[blend] * _recipes[_used[blend]][part];
        return _parts.Limits[part] > 0 ? weight : 0;
    }

    /// <summary>Fits the parts that have been painted.</summary>
    /// <returns>The deviance: twice the log likelihood that is lost against a perfect match.</returns>
    public double Fit()
    {
        int bins = _window.Count;
        float[] signal = _window.Signal,
            floor = _window.Floor;
        _padded = (bins + 15) & ~15;
        Blend();
        for (int bin = 0; bin < bins; bin++)
        {
            float nearby = signal[Elementary.Max(0, bin - 1)] + signal[Elementary.Min(bins - 1, bin + 1)];
            Model[bin] = (float)Elementary.Max(0, 0.8 * signal[bin] + 0.1 * nearby);
        }

        Array.Clear(_binWeights, 0, EchoWindow.MostBins);
        for (int round = 0; round < Rounds; round++)
        {
            for (int bin = 0; bin < bins; bin++)
            {
                float level = Model[bin] + floor[bin];
                _binWeights[bin] = 1 / (level * level);
            }

            SolveOnce();
        }

        return Deviance();
    }

    // An array of constants would need a library call that has not been tried with the core on nanoCLR.
    private static float[] BySlab(float top, float upper, float middle, float lower, float foot) =>
        [top, upper, middle, lower, foot];

    private static float[] RecipeOf(int part)
    {
        var recipe = new float[PackShapes.Count];
        recipe[part] = 1;
        if (part is >= PackShapes.FirstSlab and < PackShapes.FirstGround)
            Array.Copy(Volumes[part - PackShapes.FirstSlab], 0, recipe, PackShapes.FirstSlab, PackShapes.Slabs);
        else if (part is >= PackShapes.FirstGround and <= PackShapes.Underground)
        {
            for (int above = PackShapes.Surface; above < PackShapes.FirstGround; above++)
                recipe[above] = (float)(FaintestSnow / PackShapes.FirstGround);
        }
        else if (part >= PackShapes.FirstCrustMirror)
            recipe[PackShapes.SurfaceMirror] = (float)(
                part < PackShapes.FirstGroundMirror ? FaintestOverCrust : FaintestOverGround
            );
        return recipe;
    }

    private void Blend()
    {
        _count = 0;
        for (int part = 0; part < PackShapes.Count; part++)
        {
            if (_parts.Limits[part] == 0)
                continue;
            float[] blend = _blends[_count],
                recipe = _recipes[part];
            Array.Clear(blend, 0, _padded);
            for (int other = 0; other < PackShapes.Count; other++)
            {
                if (recipe[other] > 0 && _parts.Limits[other] > 0)
                    _kernels.AddScaled(blend, _parts.Shapes[other], recipe[other], _padded);
            }

            _solver.Limits[_count] = _parts.Limits[part];
            _solver.Values[_count] = 0;
            _used[_count++] = part;
        }
    }

    private void SolveOnce()
    {
        _kernels.FormEquations(_blends, _count, _binWeights, _window.Signal, _padded, _solver);
        _solver.Solve(_count);
        Array.Clear(Model, 0, _padded);
        for (int blend = 0; blend < _count; blend++)
        {
            if (_solver.Values[blend] > 0)
                _kernels.AddScaled(Model, _blends[blend], (float)_solver.Values[blend], _padded);
        }
    }

    private double Deviance()
    {
        double sum = 0,
            product = 1;
        for (int bin = 0; bin < _window.Count; bin++)
        {
            double floor = _window.Floor[bin],
                ratio = Elementary.Max(1e-6, (_window.Signal[bin] + floor) / (Model[bin] + floor));
            sum += ratio - 1;

            // One logarithm serves many bins, as long as their product cannot overflow.
            product *= ratio;
            if ((bin & 31) != 31)
                continue;
            sum -= Elementary.Log(product);
            product = 1;
        }

        return 2 * _window.Samples * (sum - Elementary.Log(product));
    }
}
