using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Radars;

/// <summary>Reads one <c>[[radar]]</c> of a node.</summary>
internal static class RadarTable
{
    public static RadarSettings Read(SettingsTable root, SettingsTable table, DeviceSettings devices)
    {
        string name = table.Text("name");
        if (!NodeName.IsValid(name))
            throw table.Error("name", $"name must be {NodeName.Rule}.");
        var analyser = AnalyserTable.Read(table.Table("analyser"), devices);
        SettingsTable lines = table.Table("switches"),
            mixer = table.Table("converter"),
            target = table.Table("calibration");
        var switches = new SwitchSettings(
            devices.OptionalPin(lines, "transmit_pin"),
            devices.OptionalPin(lines, "receive_pin"),
            devices.OptionalPin(lines, "loop_pin")
        )
        {
            Settle = lines.Duration("settle", TimeSpan.Zero, TimeSpan.FromSeconds(5), new SwitchSettings().Settle),
        };
        var radar = new RadarSettings(
            name,
            ReadGrid(table),
            analyser,
            ReadParameters(table, analyser, switches),
            ProcessingSettings.Read(root, table)
        )
        {
            Converter = new FrequencyConverter(
                Math.Round(1e9 * mixer.Number("offset_ghz", -1000, 1000, "GHz", 0)),
                mixer.Boolean("inverted", false)
            ),
            Switches = switches,
            Target = target.Keys.Count > 0 ? TargetSettings.Read(target) : null,
            TargetPointing = Pointing.Read(target),
            Chain = ChainSettings.Read(table.Table("chain")),
        };
        radar = radar with { SecondPlace = ReadSecondPlace(target, radar) };

        if (Math.Min(radar.Converter.AtAnalyserHz(radar.Grid.StartHz), radar.Converter.AtAnalyserHz(radar.Grid.StopHz)) <= 0)
            throw mixer.Error(
                "offset_ghz",
                "with this offset the analyser would need a negative frequency. Check offset_ghz and inverted."
            );
        foreach ((BandSettings band, SettingsTable bandTable) in radar.Processing.Bands.Zip(table.Tables("band")))
        {
            if (RadarProcessor.FindMisfit(band, radar.Grid) is { } misfit)
                throw bandTable.Error(misfit);
        }
        return radar;
    }

    private static TargetPlace? ReadSecondPlace(SettingsTable table, RadarSettings radar)
    {
        if (radar.Target is not { } target)
            return null;
        double? rangeM = table.OptionalNumber("second_range_m", Math.Max(0.1, target.SizeM), 1000, "m"),
            incidenceDeg = table.OptionalNumber("second_incidence_deg", -90, 270, "degrees");
        if (incidenceDeg is not null && radar.TargetPointing is null)
            throw table.Error("second_incidence_deg", "second_incidence_deg needs incidence_deg, for the first place.");
        var second = new TargetPlace(
            rangeM ?? target.RangeM,
            incidenceDeg is { } tiltDeg ? new Pointing(tiltDeg, radar.TargetPointing?.AzimuthDeg) : radar.TargetPointing
        );
        return rangeM is null && incidenceDeg is null ? null
            : second != new TargetPlace(target.RangeM, radar.TargetPointing) ? second
            : throw table.Error("the target's second place must differ from its first, in range or in incidence.");
    }

    /// <summary>Steps are whole hertz, as analysers need, and rounded down so that the sweep stays inside its limits.</summary>
    private static FrequencyGrid ReadGrid(SettingsTable table)
    {
        double startHz = Math.Round(1e9 * table.Number("start_ghz", 0.001, 1000, "GHz")),
            stopHz = Math.Round(1e9 * table.Number("stop_ghz", 0.001, 1000, "GHz"));
        int points = table.WholeNumber("points", FrequencyGrid.FewestPoints, 20_001);
        double stepHz = Math.Floor((stopHz - startHz) / (points - 1));
        return stepHz >= 1000
            ? new FrequencyGrid(startHz, stepHz, points)
            : throw table.Error("stop_ghz", "stop_ghz must be above start_ghz by 1 kHz or more for each point.");
    }

    private static Dictionary<Polarisation, SParameter> ReadParameters(
        SettingsTable table,
        AnalyserSettings analyser,
        SwitchSettings switches
    )
    {
        bool isSwitched = switches.TransmitPin is not null || switches.ReceivePin is not null;
        Dictionary<Polarisation, string> named = ChannelMap.ReadNames(table.Table("channels"));
        IReadOnlyList<string> asked = table.Choices("polarisations", [.. Channels.All.Held().Select(SweepWords.Name)]);
        Dictionary<Polarisation, SParameter> parameters = Channels
            .All.Held()
            .Where(each =>
                asked.Count > 0 ? asked.Contains(each.Name())
                : named.Count > 0 ? named.ContainsKey(each)
                : each == Polarisation.Vv
            )
            .ToDictionary(
                each => each,
                each =>
                    named.TryGetValue(each, out string? name) ? new SParameter(name[1] - '0', name[2] - '0')
                    : analyser.HasOnePath || isSwitched ? SParameter.S21
                    : new SParameter(each.ReceivesH() ? 2 : 1, each.TransmitsH() ? 2 : 1)
            );

        if (!parameters.ContainsKey(Polarisation.Vv) && !parameters.ContainsKey(Polarisation.Hh))
            throw table.Error("polarisations", "calibration needs vv or hh among the polarisations.");
        if (analyser.HasOnePath && parameters.Values.Any(parameter => parameter != SParameter.S11 && parameter != SParameter.S21))
            throw table.Error("channels", "this analyser measures only S11 and S21.");
        var ways = parameters.Select(each =>
            (
                each.Value,
                switches.TransmitPin is not null && each.Key.TransmitsH(),
                switches.ReceivePin is not null && each.Key.ReceivesH()
            )
        );
        return ways.Distinct().Count() == parameters.Count
            ? parameters
            : throw table.Error(
                "polarisations",
                "two polarisations would be the same measurement. Give transmit_pin and receive_pin under [radar.switches]."
            );
    }
}
