using System.Text;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats.Settings;
using SnowRadar.Formats.Sweeps;
using static System.FormattableString;

namespace SnowRadar.Edge.Campaigns;

/// <summary>
/// Writes archived looks as Touchstone files and campaigns, on which <c>process</c> gives the node's own numbers.
/// </summary>
/// <remarks>
/// A campaign has one radar, calibration and set of settings. The first is campaign.toml, the next campaign-2.toml.
/// </remarks>
/// <param name="create">Opens a new file by its relative path. Only one is open at a time.</param>
public sealed class CampaignWriter(Func<string, Stream> create)
{
    // Keeps a campaign file well within the size that a settings file may have.
    private const int MostLooks = 4000;

    private readonly Dictionary<(string? Radar, string? Settings, string? Calibration), Draft> _drafts = [];
    private readonly Dictionary<string, string> _sharedFiles = [];
    private readonly List<string> _campaigns = [];

    /// <summary>The relative paths of the campaign files.</summary>
    public IReadOnlyList<string> Campaigns => _campaigns;

    /// <returns>The number of looks.</returns>
    public int Write(IEnumerable<ArchivedLook> looks)
    {
        int count = 0;
        foreach ((Look look, Calibration? calibration, string? settings) in looks)
        {
            var key = (look.Stamp.Radar, settings, calibration is null ? null : Fingerprint.Of(calibration));
            if (!_drafts.TryGetValue(key, out Draft? draft))
                _drafts[key] = draft = Begin(settings, calibration);
            Add(draft.Toml.Item("look"), look, Invariant($"looks/{++count:000000}"));
            if (++draft.Looks == MostLooks && _drafts.Remove(key))
                Finish(draft);
        }
        foreach (Draft draft in _drafts.Values)
            Finish(draft);
        return count;
    }

    private Draft Begin(string? settings, Calibration? calibration)
    {
        _campaigns.Add(_campaigns.Count == 0 ? "campaign.toml" : Invariant($"campaign-{_campaigns.Count + 1}.toml"));
        var draft = new Draft(_campaigns[^1], settings ?? "# The settings were lost. Add [site] and [antenna].\n");
        if (calibration is null)
            return draft;
        calibration.Target.Write(draft.Toml.Table("calibration"));
        draft
            .Toml.Set("file", Share(calibration.Echo))
            .Set("background", Share(calibration.Background))
            .Set("reference", Share(calibration.Reference));
        if (calibration.Findings is not null && settings is not null)
            draft.Toml.Set("error_db", calibration.ErrorDb(ProcessingSettings.Parse(settings, "the archived settings").Antenna));
        return draft;
    }

    private void Add(TomlWriter toml, Look look, string folder)
    {
        foreach ((int index, Sweep spot) in look.Spots.Index())
            WriteSweep(Invariant($"{folder}/spot-{index + 1:00000}"), spot);
        toml.Set("incidence_deg", look.IncidenceDeg)
            .Set("files", $"{folder}/spot-*")
            .Set("background", Share(look.Sky))
            .Set("reference", Share(look.Reference))
            .Set("as_taken", look.ViewAsTaken);
        StampSettings.Write(toml, look.Stamp);
    }

    private string? Share(Sweep? sweep)
    {
        if (sweep is null)
            return null;
        string name = Fingerprint.Of(sweep);
        return _sharedFiles.TryGetValue(name, out string? path) ? path : _sharedFiles[name] = WriteSweep($"shared/{name}", sweep);
    }

    private string WriteSweep(string stem, Sweep sweep)
    {
        SweepData data = ChannelMap.ToData(sweep);
        string path = stem + TouchstoneWriter.ExtensionOf(data);
        using var file = new StreamWriter(create(path), new UTF8Encoding(false));
        TouchstoneWriter.Write(file, data);
        return path;
    }

    private void Finish(Draft draft)
    {
        using Stream file = create(draft.Path);
        file.Write(Encoding.UTF8.GetBytes(draft.Head + draft.Toml));
    }

    private sealed record Draft(string Path, string Head)
    {
        public TomlWriter Toml { get; } = new();

        public int Looks { get; set; }
    }
}
