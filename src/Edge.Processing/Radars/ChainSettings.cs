using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Radars;

/// <summary>
/// A radar's <c>[radar.chain]</c>: the parts that decide how much signal it has. No σ⁰ depends on them, since calibration
/// measures their product. Null takes a cautious figure for the analyser or the antenna.
/// </summary>
public sealed record ChainSettings
{
    public double? SourceDbm { get; init; }

    /// <summary>The analyser's own noise in one reading, at an IF bandwidth of 1 kHz where it has one.</summary>
    public double? NoiseFloorDbm { get; init; }

    /// <summary>Where the analyser's receiver compresses by 0.1 dB.</summary>
    public double? MostInputDbm { get; init; }

    /// <summary>Of one horn, one way.</summary>
    public double? AntennaGainDb { get; init; }

    public double TransmitGainDb { get; init; }

    public double ReceiveGainDb { get; init; }

    /// <summary>Of the receiving amplifier.</summary>
    public double NoiseFigureDb { get; init; } = 3;

    public double TransmitLossDb { get; init; } = 4;

    /// <summary>Between the antenna and the receiving amplifier.</summary>
    public double ReceiveLossDb { get; init; } = 4;

    /// <summary>What the feed-through loses from the sending terminal of the antenna to the receiving one.</summary>
    public double? IsolationDb { get; init; }

    /// <summary>Of the attenuator that the loop has in place of the antenna.</summary>
    public double? LoopLossDb { get; init; }

    /// <summary>What the analyser and its amplifiers take from the supply.</summary>
    public double? DrawW { get; init; }

    internal static ChainSettings Read(SettingsTable table)
    {
        var usual = new ChainSettings();
        return new ChainSettings
        {
            SourceDbm = table.OptionalNumber("source_dbm", -90, 40, "dBm"),
            NoiseFloorDbm = table.OptionalNumber("noise_floor_dbm", -150, -20, "dBm"),
            MostInputDbm = table.OptionalNumber("most_input_dbm", -60, 40, "dBm"),
            AntennaGainDb = table.OptionalNumber("antenna_gain_db", -10, 70, "dB"),
            TransmitGainDb = table.Number("transmit_gain_db", 0, 80, "dB", usual.TransmitGainDb),
            ReceiveGainDb = table.Number("receive_gain_db", 0, 80, "dB", usual.ReceiveGainDb),
            NoiseFigureDb = table.Number("noise_figure_db", 0, 40, "dB", usual.NoiseFigureDb),
            TransmitLossDb = table.Number("transmit_loss_db", 0, 80, "dB", usual.TransmitLossDb),
            ReceiveLossDb = table.Number("receive_loss_db", 0, 80, "dB", usual.ReceiveLossDb),
            IsolationDb = table.OptionalNumber("isolation_db", 0, 120, "dB"),
            LoopLossDb = table.OptionalNumber("loop_loss_db", 0, 120, "dB"),
            DrawW = table.OptionalNumber("draw_w", 0, 2000, "W"),
        };
    }
}
