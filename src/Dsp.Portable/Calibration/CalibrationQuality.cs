namespace SnowRadar.Dsp.Calibration;

/// <summary>What the last calibration found. Each calibration overwrites it.</summary>
public sealed class CalibrationQuality
{
    /// <summary>Below this signal to noise, the calibration alone can be wrong by about half a decibel.</summary>
    public const double LeastSnrDb = 20;

    private readonly double[] _bandSnrsDb;

    internal CalibrationQuality(int bands) => _bandSnrsDb = new double[bands];

    /// <summary>The delay of the cables as a range, modulo the unambiguous range.</summary>
    public double CableM { get; internal set; }

    /// <summary>Whether the target's cross-polar echo gave the antenna's crosstalk.</summary>
    public bool HasCrosstalk { get; internal set; }

    /// <summary>The crosstalk C, averaged over the bands.</summary>
    public double CrosstalkDb { get; internal set; }

    /// <summary>Whether the ratio of the two cross-polar gains has to come from each scene's reciprocity.</summary>
    public bool NeedsReciprocity { get; internal set; }

    /// <summary>Whether the target had to be told from the feed-through by its range alone.</summary>
    public bool LacksBackground { get; internal set; }

    /// <summary>Whether the target was too near for its formula, or beyond the reach of a plane wave.</summary>
    public bool IsAtWrongRange { get; internal set; }

    /// <summary>Whether the echo fades at some frequencies or is depolarised, as that of snow or of a mast would be.</summary>
    public bool IsUnlikeTarget { get; internal set; }

    /// <summary>The gated target over the noise at one frequency, averaged over a band, in the weaker co-polar channel.</summary>
    public double SnrDb(int band) => _bandSnrsDb[band];

    /// <summary>Whether a band's results carry <see cref="Backscatter.Doubts.WeakCalibration"/>.</summary>
    public bool IsWeak(int band) => LacksBackground || IsAtWrongRange || IsUnlikeTarget || SnrDb(band) < LeastSnrDb;

    internal void SetSnr(int band, double snrDb) => _bandSnrsDb[band] = snrDb;
}
