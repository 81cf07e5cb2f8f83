using SnowRadar.Formats;
using SnowRadar.Formats.Settings;
using SnowRadar.Formats.Text;

namespace SnowRadar.Edge.Hosting;

/// <summary>The part of a node's settings that may be changed from afar. All else comes from its own file.</summary>
internal sealed class ChangeableSettings
{
    private const string WhatMayChange =
        "[schedule], [scan] with its looks and sky, and each [[radar]]'s gate, band and retrieval";

    private const string Pits = "retrieval.pit";

    private static readonly string[] Lists = ["scan.look", "band", Pits],
        OfNode = ["schedule", "scan"],
        OfRadar = ["gate", "retrieval"],
        TablesOfWholeFile = ["node", "site", "mount", "scan", "radar"];

    // The reflector's sweep is compared with the one in the calibration, so its angle belongs to the calibration.
    private static readonly string[] FixedInScan = ["scan.reference", "scan.switch_off"];

    private static readonly string[][] Alternatives =
    [
        ["schedule.interval", "schedule.cron"],
        ["gate.depth_m", "gate.stop_m"],
    ];

    private readonly NodeSettings _local;
    private readonly OrderedDictionary<Place, Setting> _values;

    private ChangeableSettings(NodeSettings local, IEnumerable<(Place Place, Setting Value)> values)
    {
        _local = local;

        // Line numbers in a refusal are those of the file that was sent.
        _values = new(values.Select(each => KeyValuePair.Create(each.Place, each.Value with { Line = 0 })));
    }

    private SettingsTable Source => _local.Source!;

    /// <summary>As the node's own file has them.</summary>
    public static ChangeableSettings Of(NodeSettings local) => new(local, Flatten(local.Source!, local).Where(IsChangeable));

    /// <summary>Reads what <see cref="ToToml"/> wrote. Where the node's own file has been edited since, that wins.</summary>
    /// <param name="ownThen">The same part of that file, as it was then.</param>
    public static ChangeableSettings Revive(string toml, string ownThen, NodeSettings local) =>
        Parse(toml, local).WithEditsSince(Parse(ownThen, local));

    /// <summary>A file that changes nothing when it is sent.</summary>
    public string ToToml() => FlatSettings.ToToml(Build(_values.Select(each => (each.Key, each.Value))));

    /// <summary>Lays a file over these. What it leaves out stays, unless it is a whole settings file.</summary>
    /// <exception cref="InputException">It would change something else too.</exception>
    public ChangeableSettings With(SettingsTable sent)
    {
        var next = new ChangeableSettings(
            _local,
            TablesOfWholeFile.All(sent.Has) ? [] : _values.Select(each => (each.Key, each.Value))
        );
        Dictionary<Place, Setting> own = Flatten(Source, _local).ToDictionary();
        List<(Place Place, Setting Value)> given =
        [
            .. Flatten(sent, _local).Where(each => each.Value.Value is not SettingsTable),
        ];
        foreach ((Place place, Setting value) in given.Where(each => !IsChangeable(each) && each.Place.Name != "version"))
        {
            if (!IsSame(value, own.GetValueOrDefault(place)))
            {
                throw new InputException(
                    $"{Wording.Quoted(place.ToString())} cannot be changed from afar. Only these can: {WhatMayChange}.",
                    sent.File,
                    value.Line
                );
            }
        }

        given.RemoveAll(each => !IsChangeable(each));
        foreach ((Place place, _) in given)
        {
            foreach (string other in Alternatives.Where(pair => pair.Contains(place.Name)).SelectMany(pair => pair))
                next._values.Remove(place with { Name = other });
        }
        foreach ((Place place, Setting value) in given)
            next.Set(place, value);
        return next;
    }

    /// <summary>The names of the values that differ.</summary>
    public IReadOnlyList<string> DifferencesFrom(ChangeableSettings other) =>
        [.. Differing(other).Select(place => place.ToString())];

    /// <summary>The node's settings with these in them, checked by the same reader as its own file.</summary>
    /// <exception cref="InputException">They are not valid for this node.</exception>
    public NodeSettings Apply()
    {
        Place[] changed = [.. Differing(Of(_local))];
        if (changed.Length == 0)
            return _local;
        SettingsTable root = Build(
            Flatten(Source, _local).Where(each => !IsChangeable(each)).Concat(_values.Select(each => (each.Key, each.Value)))
        );
        var read = NodeSettings.Read(root);
        foreach (SettingsTable table in OfNode.Append("radar").SelectMany(root.Tables))
            table.RejectUnknownKeys();

        // Only these three are taken, so no file can reach a limit, a pin or a frequency.
        return _local with
        {
            Cadence = changed.Any(place => place.IsUnder("schedule")) ? read.Cadence : _local.Cadence,
            Scan = changed.Any(place => place.IsUnder("scan")) ? read.Scan : _local.Scan,
            Radars =
            [
                .. _local.Radars.Select(radar =>
                    changed.Any(place => place.Radar == radar.Name)
                        ? radar with
                        {
                            Processing = read.Radars.Single(each => each.Name == radar.Name).Processing,
                        }
                        : radar
                ),
            ],
        };
    }

    private static bool IsSame(Setting? one, Setting? other) =>
        one is null || other is null ? one == other : FlatSettings.ToText(one) == FlatSettings.ToText(other);

    private static bool IsChangeable((Place Place, Setting Value) each) =>
        each.Value.Value is not SettingsTable
        && (
            each.Place.Radar is null
                ? OfNode.Any(each.Place.IsUnder) && !FixedInScan.Any(name => each.Place.Name == name || each.Place.IsUnder(name))
                : OfRadar.Any(each.Place.IsUnder) || each.Place.Name == "band"
        );

    private static IEnumerable<(Place Place, Setting Value)> Flatten(
        SettingsTable root,
        NodeSettings node,
        bool skipsStrangers = false
    )
    {
        foreach ((string name, Setting value) in FlatSettings.Flatten(root, Lists))
        {
            var place = new Place(null, name);
            if (name != "radar" && !place.IsUnder("radar"))
                yield return (place, value);
        }

        HashSet<string> seen = [];
        foreach (SettingsTable table in root.Tables("radar"))
        {
            string? given = table.OptionalText("name") ?? (node.Radars is [var only] ? only.Name : null),
                radar = node.Radars.FirstOrDefault(each => each.Name.Equals(given, StringComparison.OrdinalIgnoreCase))?.Name;
            if (radar is null && skipsStrangers)
                continue;
            if (radar is null || !seen.Add(radar))
            {
                string names = string.Join(", ", node.Radars.Select(each => each.Name));
                throw table.Error("name", $"each [[radar]] needs the name of one of this node's radars, once: {names}.");
            }
            foreach ((string name, Setting value) in FlatSettings.Flatten(table, Lists).Where(each => each.Name != "name"))
                yield return (new Place(radar, name), value);
        }
    }

    private static DateTimeOffset? TimeOfPit(Setting pit) => (pit.Value as SettingsTable)?.OptionalTime("time");

    /// <summary>Radars that the node no longer has are left out.</summary>
    private static ChangeableSettings Parse(string toml, NodeSettings local) =>
        new(local, Flatten(SettingsFile.Parse(toml, "kept settings"), local, skipsStrangers: true).Where(IsChangeable));

    private ChangeableSettings WithEditsSince(ChangeableSettings then)
    {
        ChangeableSettings now = Of(_local);
        Place[] edited =
        [
            .. now
                ._values.Keys.Union(then._values.Keys)
                .Where(place => !IsSame(now._values.GetValueOrDefault(place), then._values.GetValueOrDefault(place)))
                .SelectMany(place =>
                    (Array.Find(Alternatives, pair => pair.Contains(place.Name)) ?? [place.Name]).Select(name =>
                        place with
                        {
                            Name = name,
                        }
                    )
                ),
        ];
        return new ChangeableSettings(
            _local,
            _values
                .Where(each => !edited.Contains(each.Key))
                .Concat(now._values.Where(each => edited.Contains(each.Key)))
                .Select(each => (each.Key, each.Value))
        );
    }

    private IEnumerable<Place> Differing(ChangeableSettings other) =>
        _values
            .Keys.Union(other._values.Keys)
            .Where(place => !IsSame(_values.GetValueOrDefault(place), other._values.GetValueOrDefault(place)));

    /// <summary>An empty list removes a value. Pits add up through a winter, and one of the same time is corrected.</summary>
    private void Set(Place place, Setting value)
    {
        foreach (Place inner in _values.Keys.Where(each => each.Radar == place.Radar && each.IsUnder(place.Name)).ToList())
            _values.Remove(inner);
        if (value.Value is List<Setting> { Count: 0 })
        {
            _values.Remove(place);
        }
        else if (
            place.Name == Pits
            && value.Value is List<Setting> pits
            && _values.GetValueOrDefault(place)?.Value is List<Setting> old
        )
        {
            List<Setting> all = [.. old.Where(pit => !pits.Exists(each => TimeOfPit(each) == TimeOfPit(pit))), .. pits];
            _values[place] = value with { Value = all.OrderBy(TimeOfPit).ToList() };
        }
        else
        {
            _values[place] = value;
        }
    }

    private SettingsTable Build(IEnumerable<(Place Place, Setting Value)> values)
    {
        var root = new SettingsTable(Source.File, "", null);
        OrderedDictionary<string, SettingsTable> radars = [];
        foreach (string name in _local.Radars.Select(radar => radar.Name))
        {
            radars[name] = root.NewChild("radar", null);
            FlatSettings.Put(radars[name], "name", new Setting(name, 0));
        }
        foreach ((Place place, Setting value) in values)
            FlatSettings.Put(place.Radar is null ? root : radars[place.Radar], place.Name, value);
        FlatSettings.Put(root, "radar", new Setting(radars.Values.Select(radar => new Setting(radar, 0)).ToList(), 0));
        return root;
    }

    /// <param name="Radar">Null outside the radars.</param>
    /// <param name="Name">Dotted, from the top level or from that radar.</param>
    private sealed record Place(string? Radar, string Name)
    {
        public bool IsUnder(string table) => Name.StartsWith($"{table}.", StringComparison.Ordinal);

        public override string ToString() => Radar is null ? Name : $"{Name} of radar {Radar}";
    }
}
