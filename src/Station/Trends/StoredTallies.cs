using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>Tallies as a roll-up stores them.</summary>
internal static class StoredTallies
{
    private const byte TaggedVersion = 1;

    public static void Write(BinaryWriter writer, Averaging averaging, Tally tally)
    {
        writer.Write7BitEncodedInt64(tally.Count);
        if (tally.Count == 0)
            return;
        writer.Write(tally.Total);
        if (averaging == Averaging.MeanAngle)
            writer.Write(tally.SumOfSines);
    }

    public static Tally Read(BinaryReader reader, Averaging averaging) =>
        reader.Read7BitEncodedInt64() is > 0 and var count
            ? new Tally(count, reader.ReadDouble(), averaging == Averaging.MeanAngle ? reader.ReadDouble() : 0)
            : default;

    /// <summary>The end of a roll-up, which version 0.1.0 neither writes nor reads: the quantities that have no place.</summary>
    public static void WriteTagged(BinaryWriter writer, IReadOnlyList<Quantity> quantities, Tally[] tallies)
    {
        int[] tagged = [.. Enumerable.Range(0, tallies.Length).Skip(Quantity.Placed.Count).Where(i => tallies[i].Count > 0)];
        if (tagged.Length > 0)
            writer.Write(TaggedVersion);
        foreach (int i in tagged)
        {
            writer.Write(quantities[i].Tag);
            writer.Write(quantities[i].Averaging == Averaging.MeanAngle);
            Write(writer, quantities[i].Averaging, tallies[i]);
        }
    }

    /// <summary>Passes over a quantity that only another version of the program charts.</summary>
    public static void ReadTagged(BinaryReader reader, IReadOnlyList<Quantity> quantities, Tally[] tallies)
    {
        bool HasMore() => reader.BaseStream.Position < reader.BaseStream.Length;
        if (HasMore() && reader.ReadByte() != TaggedVersion)
            throw new FormatException("The roll-up ends in an unknown form.");
        while (HasMore())
        {
            uint tag = reader.ReadUInt32();
            Tally tally = Read(reader, reader.ReadBoolean() ? Averaging.MeanAngle : Averaging.Mean);
            for (int i = Quantity.Placed.Count; i < tallies.Length; i++)
            {
                if (quantities[i].Tag == tag)
                    tallies[i] = tally;
            }
        }
    }
}
