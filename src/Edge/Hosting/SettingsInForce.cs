using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Reporting;
using SnowRadar.Formats;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Hosting;

/// <summary>A node's own settings with what was sent from afar laid over them. A change is on trial until it has scanned.</summary>
internal sealed class SettingsInForce
{
    private const int MostTries = 2;
    private const double MostScanHours = 6;

    private readonly NodeSettings _local;
    private readonly SentSettingsFile _file;
    private readonly Journal _journal;

    // Null for settings that a program made, and that no file describes.
    private readonly ChangeableSettings? _own;
    private ChangeableSettings? _good,
        _onTrial;
    private int _tries;
    private double _failedShare;
    private bool _isUnsaved;

    public SettingsInForce(NodeSettings local, IDisk disk, Journal journal)
    {
        (_local, _file, _journal, Current) = (local, new SentSettingsFile(local.DataFolder, disk), journal, local);
        if (local.Source is null)
            return;
        _good = _own = ChangeableSettings.Of(local);
        KeptSettings? kept = _file.Read(out List<string> damaged);
        if (damaged.Count > 0)
        {
            string outcome = kept is null ? "The node's own settings are in force: send the others again." : "Its copy is whole.";
            journal.Say(
                kept is null ? Severity.Error : Severity.Warning,
                "settings_damaged",
                $"{damaged[0]} is damaged, or from a newer snowradar. {outcome}"
            );
        }
        if (kept is not null)
            Restore(kept, mustRewrite: damaged.Count > 0);
    }

    public NodeSettings Current { get; private set; }

    /// <summary>The changeable part, as a file that could be sent.</summary>
    public string? Toml => (_onTrial ?? _good)?.ToToml();

    /// <summary>As <see cref="HealthRecord.SettingsSource"/> has it.</summary>
    public string Source =>
        _onTrial is not null ? "on_trial"
        : ReferenceEquals(Current, _local) ? "file"
        : "sent";

    /// <param name="check">Throws if the node could not work with the new settings.</param>
    /// <returns>What to tell the operator.</returns>
    /// <exception cref="InputException">The file is refused, and nothing has changed.</exception>
    public string Change(SettingsTable sent, Action<NodeSettings> check)
    {
        ChangeableSettings before =
                _onTrial ?? _good ?? throw new InputException("this node's settings do not come from a file."),
            next = before.With(sent);
        NodeSettings settings = next.Apply();
        if (next.DifferencesFrom(before) is not [_, ..] changed)
            return "These settings are already in force.";
        RequireScansToGoOn(settings);
        check(settings);

        (Current, _tries) = (settings, 0);
        _onTrial = next.DifferencesFrom(_good!).Count > 0 ? next : null;
        Save();
        return $"Changed {string.Join(", ", changed)}."
            + (_onTrial is null ? "" : " If the node cannot scan with them, it returns to the last good settings.")
            + (_isUnsaved ? " The disk cannot be written, so a restart would undo this until it can." : "");
    }

    public void BeginScan()
    {
        _tries += _onTrial is null ? 0 : 1;
        if (_onTrial is not null || _isUnsaved)
            Save();
    }

    /// <summary>A scan that a pause, a limit or a stop cut short says nothing about the settings.</summary>
    public void AbandonScan()
    {
        if (_onTrial is null)
            return;
        _tries--;
        Save();
    }

    /// <summary>No result at all ends a trial at once. More failed looks than before may be chance, and get a second scan.</summary>
    /// <returns>Whether the node has gone back to the last good settings.</returns>
    public bool EndScan(int recorded, int planned)
    {
        double failedShare = 1 - (double)recorded / planned;
        if (_onTrial is null)
        {
            _failedShare = failedShare;
            return false;
        }
        if (recorded > 0 && failedShare <= _failedShare)
        {
            (_good, _onTrial, _tries, _failedShare) = (_onTrial, null, 0, failedShare);
            Save();
            _journal.Say(Severity.Info, "settings_confirmed", "The new settings have given a scan, and are now the good ones.");
            return false;
        }
        if (recorded > 0 && _tries < MostTries)
            return false;
        Revert($"With the new settings only {recorded} of {planned} looks gave results.");
        return true;
    }

    /// <summary>Only a scan can end a trial, and other settings wait for its end. So there must be scans, and they must end.</summary>
    private void RequireScansToGoOn(NodeSettings settings)
    {
        if (settings.Cadence is null && Current.Cadence is not null)
            throw new InputException(
                "the node would have no schedule, and so no scan to try the change with. Send pause instead."
            );
        double hours = HoursOfScan(settings);
        if (hours > MostScanHours && hours > HoursOfScan(Current))
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"a scan would take {hours:0.0} hours or more, and one that is set from afar may take {MostScanHours}."
                )
            );
        }

        // No spot is reached and swept in less than a second.
        static double HoursOfScan(NodeSettings node) =>
            node.Scan.Looks.Sum(look => look.Spots) * (node.Scan.SpotPause.TotalSeconds + 1) / 3600;
    }

    private void Restore(KeptSettings kept, bool mustRewrite)
    {
        (_tries, _failedShare) = (kept.Tries, kept.FailedShare);
        if (Revive(kept.Good, kept.Own) is var (good, goodSettings))
            (_good, Current) = (good, goodSettings);
        if (kept.OnTrial is not null && Revive(kept.OnTrial, kept.Own) is var (onTrial, trialSettings))
            (_onTrial, Current) = (onTrial, trialSettings);

        if (_onTrial is not null && _tries >= MostTries)
            Revert($"With the new settings {_tries} scans were begun, and none ended well.");
        else if (mustRewrite || kept.Own != _own!.ToToml())
            Save();
    }

    private (ChangeableSettings, NodeSettings)? Revive(string toml, string ownThen)
    {
        try
        {
            var revived = ChangeableSettings.Revive(toml, ownThen, _local);
            return (revived, revived.Apply());
        }
        catch (InputException misfit)
        {
            _journal.Say(
                Severity.Error,
                "settings_reverted",
                $"Settings that were sent no longer fit the node's own file, and are dropped: {misfit.Cause}"
            );
            return null;
        }
    }

    private void Revert(string cause)
    {
        string undone = string.Join(", ", _onTrial!.DifferencesFrom(_good!));
        try
        {
            Current = _good!.Apply();
        }
        catch (InputException)
        {
            // A file that the settings name, such as an antenna's pattern, has gone since the start.
            (_good, Current) = (_own, _local);
        }
        (_onTrial, _tries) = (null, 0);
        Save();
        _journal.Say(
            Severity.Error,
            "settings_reverted",
            $"{cause} The last good settings are in force again, undoing {undone}."
        );
    }

    private void Save()
    {
        try
        {
            _file.Write(new KeptSettings(_own!.ToToml(), _good!.ToToml(), _onTrial?.ToToml(), _tries, _failedShare));
            _isUnsaved = false;
        }
        catch (IOException failure)
        {
            if (!_isUnsaved)
                _journal.Fault("disk", "state_not_saved", $"The settings that were sent cannot be written. {failure.Message}");
            _isUnsaved = true;
        }
    }
}
