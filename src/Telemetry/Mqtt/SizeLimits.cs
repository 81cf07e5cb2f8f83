namespace SnowRadar.Telemetry.Mqtt;

/// <summary>All that is known of how large a payload may be. It outlasts the connections, since a limit may end them.</summary>
internal sealed class SizeLimits(LinkOptions link)
{
    /// <summary>What an MQTT 5 broker tells, less room for a topic and a header.</summary>
    public int AnnouncedBytes { get; set; } = int.MaxValue;

    /// <summary>Learnt from what the broker acknowledges.</summary>
    public SizeLimit ToBroker { get; } = new(link.Time, link.Timeout);

    /// <summary>Learnt from what the station acknowledges, since a broker may acknowledge a message and then drop it.</summary>
    public SizeLimit ToStation { get; } = new(link.Time, link.Timeout);

    public int MostBytesToBroker => Math.Min(AnnouncedBytes, ToBroker.MostBytes);

    public int MostBytesToStation => Math.Min(MostBytesToBroker, ToStation.MostBytes);

    /// <summary>Anything larger is known to fail.</summary>
    public int MostHopefulBytes => Math.Min(AnnouncedBytes, Math.Min(ToBroker.MostHopefulBytes, ToStation.MostHopefulBytes));

    public Certainty Certainty => ToBroker.Certainty > ToStation.Certainty ? ToBroker.Certainty : ToStation.Certainty;

    /// <summary>For an event, which must itself be short enough to pass.</summary>
    public string Advice =>
        MostHopefulBytes == AnnouncedBytes
            ? "Raise the broker's packet limit."
            : "Raise the broker's packet limit, or a slow link's timeout.";

    public void Holding(int? leastBytes)
    {
        ToBroker.Holding(leastBytes);
        ToStation.Holding(leastBytes);
    }

    public void Skipped(int bytes)
    {
        if (bytes > AnnouncedBytes)
            return;
        ToBroker.Skipped(bytes);
        ToStation.Skipped(bytes);
    }

    /// <summary>Whether a record may be sent to the station now. If it is a trial, the next has to wait.</summary>
    public bool Admit(int bytes)
    {
        if (bytes > MostBytesToStation)
            return false;
        ToBroker.Sending(bytes);
        ToStation.Sending(bytes);
        return true;
    }
}
