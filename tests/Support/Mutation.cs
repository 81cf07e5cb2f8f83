namespace SnowRadar.TestSupport;

/// <summary>Seeded damage for fuzzing. SNOWRADAR_FUZZ multiplies the number of rounds, for a longer run than CI's.</summary>
internal static class Mutation
{
    private static readonly string[] Splinters =
    [
        "NaN",
        "1e999",
        "-",
        "0",
        "\"",
        "\n",
        ",",
        ";",
        " ",
        "[",
        "]",
        "#",
        "99999999999",
        "null",
        "{}",
        "\0",
        "1e-320",
        "=",
        ".",
    ];

    public static int Rounds(int usual) =>
        usual * (int.TryParse(Environment.GetEnvironmentVariable("SNOWRADAR_FUZZ"), out int factor) ? factor : 1);

    public static byte[] Mutate(this Random random, byte[] original)
    {
        List<byte> bytes = [.. original];
        for (int left = random.Next(1, 4); left > 0 && bytes.Count > 0; left--)
        {
            // Half of the damage goes near the start, where the headers are.
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 200)),
                length = Math.Min(random.Next(1, 12), bytes.Count - at),
                kind = random.Next(6);
            if (kind == 0)
                bytes[at] = (byte)random.Next(256);
            if (kind == 1)
                bytes.InsertRange(at, bytes.GetRange(at, length));
            if (kind is 2 or 3)
                bytes.RemoveRange(at, length);
            if (kind is 3 or 4)
                bytes.InsertRange(at, System.Text.Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]));
            if (kind == 5 && random.Next(3) == 0)
                bytes.RemoveRange(at, bytes.Count - at);
        }
        return [.. bytes];
    }
}
