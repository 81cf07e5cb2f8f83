using SnowRadar.Station.Timing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>What a chart needs to know of one or more records of a series.</summary>
internal sealed class Summary
{
    private const int MostNames = 64;

    private double _timeSumMs;

    public long Count { get; private set; }

    public long FirstMs { get; private set; } = long.MaxValue;

    public long LastMs { get; private set; } = long.MinValue;

    public double MeanTimeMs => _timeSumMs / Count;

    /// <summary>In the order of <see cref="Quantity.All"/>.</summary>
    public Tally[] Tallies { get; } = new Tally[Quantity.All.Count];

    /// <summary>Each flag that any of the records carries. The tally counts those records.</summary>
    public Dictionary<string, Tally> Flags { get; } = [];

    public Dictionary<string, Tally> TemperaturesC { get; } = [];

    public static Summary Of(NodeRecord record)
    {
        long timeMs = record.TimeMs();
        var summary = new Summary
        {
            Count = 1,
            FirstMs = timeMs,
            LastMs = timeMs,
            _timeSumMs = timeMs,
        };
        for (int i = 0; i < summary.Tallies.Length; i++)
        {
            if (Quantity.All[i].Read(record) is { } value)
                summary.Tallies[i] = Tally.Of(Quantity.All[i].Averaging, value);
        }
        foreach (string flag in record.Flags)
            summary.Flags[flag] = Tally.Of(Averaging.Mean, 1);
        if (record is HealthRecord { TemperaturesC: { } probes })
        {
            foreach (var (name, celsius) in probes)
                summary.TemperaturesC[name] = Tally.Of(Averaging.Mean, celsius);
        }
        return summary;
    }

    public void Add(Summary other)
    {
        Count += other.Count;
        _timeSumMs += other._timeSumMs;
        FirstMs = Math.Min(FirstMs, other.FirstMs);
        LastMs = Math.Max(LastMs, other.LastMs);
        for (int i = 0; i < Tallies.Length; i++)
        {
            if (other.Tallies[i].Count > 0)
                Tallies[i] = Tallies[i].Plus(Quantity.All[i].Averaging, other.Tallies[i]);
        }
        AddNamed(Flags, other.Flags);
        AddNamed(TemperaturesC, other.TemperaturesC);
    }

    /// <summary>The stored form. It is part of the database's schema: a change needs a migration.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write7BitEncodedInt64(Count);
        writer.Write(FirstMs);
        writer.Write(LastMs);
        writer.Write(_timeSumMs);
        writer.Write7BitEncodedInt(Quantity.Placed.Count);
        for (int i = 0; i < Quantity.Placed.Count; i++)
            StoredTallies.Write(writer, Quantity.All[i].Averaging, Tallies[i]);
        foreach (var named in (ReadOnlySpan<Dictionary<string, Tally>>)[Flags, TemperaturesC])
        {
            writer.Write7BitEncodedInt(named.Count);
            foreach (var (name, tally) in named)
            {
                writer.Write(name);
                StoredTallies.Write(writer, Averaging.Mean, tally);
            }
        }
        StoredTallies.WriteTagged(writer, Quantity.All, Tallies);
        return bytes.ToArray();
    }

    public static Summary FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            var summary = new Summary
            {
                Count = reader.Read7BitEncodedInt64(),
                FirstMs = reader.ReadInt64(),
                LastMs = reader.ReadInt64(),
                _timeSumMs = reader.ReadDouble(),
            };
            for (int i = 0, stored = reader.Read7BitEncodedInt(); i < stored; i++)
                summary.Tallies[i] = StoredTallies.Read(reader, Quantity.Placed[i].Averaging);
            foreach (var named in (ReadOnlySpan<Dictionary<string, Tally>>)[summary.Flags, summary.TemperaturesC])
            {
                for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
                    named[reader.ReadString()] = StoredTallies.Read(reader, Averaging.Mean);
            }
            StoredTallies.ReadTagged(reader, Quantity.All, summary.Tallies);
            return summary;
        }
        catch (Exception failure) when (failure is IOException or FormatException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("A roll-up in the station's database is damaged.", failure);
        }
    }

    private static void AddNamed(Dictionary<string, Tally> sums, Dictionary<string, Tally> others)
    {
        foreach (var (name, tally) in others)
        {
            if (sums.TryGetValue(name, out Tally sum) || sums.Count < MostNames)
                sums[name] = sum.Plus(Averaging.Mean, tally);
        }
    }
}
