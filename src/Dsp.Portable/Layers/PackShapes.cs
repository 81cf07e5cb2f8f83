using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>The echoes of all the parts of a pack of one depth, each by itself.</summary>
internal sealed class PackShapes
{
    public const int Surface = 0;
    public const int FirstSlab = 1,
        Slabs = 5;

    /// <summary>The ground comes early, as expected and late, since the snow's density and the law of angle are not known.</summary>
    public const int FirstGround = FirstSlab + Slabs,
        Grounds = 3;

    /// <summary>Firn or ice that scatters on below the level of the ground.</summary>
    public const int Underground = FirstGround + Grounds;

    /// <summary>Mirror-like echoes from straight below: the surface, then crusts, then the ground as expected and late.</summary>
    public const int SurfaceMirror = Underground + 1,
        FirstCrustMirror = SurfaceMirror + 1,
        CrustMirrors = 5,
        FirstGroundMirror = FirstCrustMirror + CrustMirrors;

    public const int Count = FirstGroundMirror + 2;

    private const double GroundStepErrors = 1.4;

    // The most power that each reflects: wet snow or bare soil, a crust in dry snow, and soil under it.
    private const double SurfaceReflectivity = 0.3,
        CrustReflectivity = 0.03,
        GroundReflectivity = 0.2;

    private const double NoLimit = 1e6;

    private readonly EchoWindow _window;
    private readonly View _view;
    private readonly EchoPainter _painter;

    public PackShapes(EchoWindow window, View view, bool usesVectors)
    {
        _window = window;
        _view = view;
        _painter = new EchoPainter(window, view, usesVectors);
        for (int part = 0; part < Count; part++)
            Shapes[part] = new float[EchoWindow.MostBins];
    }

    public float[][] Shapes { get; } = new float[Count][];

    /// <summary>The greatest weight that each part can have in the window. It is 0 for a part that is not there.</summary>
    public double[] Limits { get; } = new double[Count];

    /// <summary>Of each part's σ⁰ from afar, the share that a pencil beam sees from the antenna.</summary>
    public double[] NearShares { get; } = new double[Count];

    /// <summary>How many spots' power the window's profile holds.</summary>
    public double Spots { get; private set; }

    public bool HasUnderground { get; set; }

    /// <summary>Follows the window to where it has been placed.</summary>
    public void Prepare(double spots)
    {
        Spots = spots;
        _painter.Prepare();
    }

    /// <summary>Paints the surface alone, and leaves every other part out.</summary>
    public void PaintSurface(double depthM)
    {
        for (int part = 0; part < Count; part++)
            Limits[part] = 0;
        PaintLayer(Surface, _view.HeightM - depthM, 0, 0);
    }

    /// <summary>Adds the surface's own mirror-like echo, if the antenna can see it.</summary>
    public void AddSurfaceMirror(double depthM) => PaintMirror(SurfaceMirror, depthM, 0, 0, SurfaceReflectivity);

    /// <summary>Adds all that lies below the surface.</summary>
    public void AddPack(double depthM)
    {
        double airM = _view.HeightM - depthM,
            stepM = GroundStepErrors * _view.GroundErrorM(depthM);
        depthM = Elementary.Max(depthM, 1e-3);
        for (int slab = 0; slab < Slabs; slab++)
            PaintLayer(FirstSlab + slab, airM, (slab + 0.5) * depthM / Slabs, depthM / Slabs);
        _painter.Spread(airM, depthM, 0);
        for (int ground = 0; ground < Grounds; ground++)
            PaintSpread(FirstGround + ground, airM, depthM, (ground - 1) * stepM);

        Footprint footprint = _view.Footprint;
        double belowM =
            (_window.RangeM(_window.Count) + Pulse.ReachCells * _window.CellM - footprint.NearEdgeM(airM, depthM))
            / _view.SnowIndex;
        if (HasUnderground && belowM > 0)
            PaintLayer(Underground, airM, depthM + belowM / 2, belowM);
        if (Limits[SurfaceMirror] == 0)
            return;

        int crusts = Elementary.Min(CrustMirrors, Elementary.Floor(_view.SnowIndex * depthM / _window.CellM));
        for (int crust = 0; crust < crusts; crust++)
            PaintMirror(FirstCrustMirror + crust, depthM, (crust + 1) * depthM / (crusts + 1), 0, CrustReflectivity);
        PaintMirror(FirstGroundMirror, depthM, depthM, 0, GroundReflectivity);
        PaintMirror(FirstGroundMirror + 1, depthM, depthM, stepM, GroundReflectivity);
    }

    private void PaintLayer(int part, double airM, double belowM, double thicknessM)
    {
        _painter.Spread(airM, belowM, thicknessM);
        PaintSpread(part, airM, belowM, 0);
    }

    private void PaintSpread(int part, double airM, double belowM, double lateM)
    {
        _painter.PaintLayer(Shapes[part], lateM);
        Limits[part] = NoLimit;
        NearShares[part] = 1 / _view.Footprint.SpreadingBelow(Footprint.Boresight, airM, belowM);
    }

    private void PaintMirror(int part, double depthM, double belowM, double lateM, double reflectivity)
    {
        double airM = _view.HeightM - depthM,
            nearer = airM / (airM + belowM / _view.SnowIndex);
        double sigma0 = reflectivity * _view.Footprint.MirrorSigma0 * nearer * nearer,
            limit = sigma0 * Spots / (_view.Sigma0PerPower(depthM) * _window.Peak);
        if (limit < EchoWindow.LeastLevel + _window.Noise)
            return;
        double rangeM = Elementary.Hypot(airM, _view.Footprint.BaselineM / 2) + _view.SnowIndex * belowM + lateM;
        _painter.PaintPoint(Shapes[part], rangeM);
        Limits[part] = Elementary.Min(limit, NoLimit);
    }
}
