using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Results;

/// <summary>The chosen looks of a campaign file, with a warning for each sweep that is left out.</summary>
public sealed class CampaignSource(
    string path,
    Action<string> warn,
    Selection? selection = null,
    Action<FormattableString>? progress = null
) : ResultSource(path)
{
    public override bool HasSweeps => true;

    /// <summary>Told which column of the sweeps was taken as what.</summary>
    public Action<string>? Tell { get; init; }

    /// <remarks>All looks are done before any is given, so that a bad file never leaves half a table behind.</remarks>
    public override IEnumerable<T> Process<T>(
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation = default
    )
    {
        var campaign = Campaign.Read(Path);
        if (campaign.Omission is { } omission)
            warn($"{Path}: {omission}");
        foreach (string file in campaign.FilesThatAreNotSpots)
            warn(
                $"{file}: not taken as a spot, since the campaign names it as a target, "
                    + "background or reference. If it shows snow, σ⁰ is wrong."
            );

        List<T> chosen = [];
        int done = 0;
        foreach ((LookOutput output, T[] finished) in campaign.Process(FinishIfChosen, cancellation))
        {
            TellOfChains(output, warn, isPart: false);
            foreach (int spot in output.RejectedSpots)
                warn($"{campaign.SpotFile(done, spot)}: left out, as spoiled by interference or a dropout.");
            chosen.AddRange(finished);
            done++;
            progress?.Invoke($"{done} of {campaign.LookCount} looks done.");
        }
        foreach (string note in campaign.SweepNotes)
            Tell?.Invoke($"{Path}: In its sweeps, {note}");
        return chosen;

        (LookOutput, T[]) FinishIfChosen(LookOutput look, RadarProcessor radar) =>
            (look, selection?.Takes(look.Results[0]) ?? true ? [finish(look, radar)] : []);
    }
}
